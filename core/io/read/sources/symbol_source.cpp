#include "core/io/read/sources/symbol_source.h"

#include <map>
#include <set>

#include "core/io/text/text.h"

namespace stipple {
namespace {

struct Symbol {
  std::int64_t id = 0;
  Vec2 place;
  double radius = 0;  ///< This is 0 unless the symbol is a circle.
  std::string block{};
};

/// Returns the circle that the shapes draw, if they are one. GDAL gives a circle as a closed line of many vertices,
/// evenly spaced, so their mean is its centre, and all must lie at one distance from that.
std::optional<Symbol> circle_in(const Shapes& shapes) {
  constexpr std::size_t kFewestVertices = 16;
  constexpr double kMostOff = 1e-3;
  const std::vector<Polygon> rings = shapes.polygons.empty() ? shapes.rings() : shapes.polygons;
  if (rings.size() != 1 || shapes.lines.size() > 1 || rings[0].empty() || rings[0][0].size() <= kFewestVertices)
    return std::nullopt;
  const std::span<const Vec2> ring = std::span(rings[0][0]).subspan(1);
  Vec2 offset;
  for (const Vec2 p : ring) offset = offset + (1 / static_cast<double>(ring.size())) * (p - ring[0]);
  const Symbol circle{.place = ring[0] + offset, .radius = norm(offset)};
  const auto is_on = [&](Vec2 p) { return std::abs(norm(p - circle.place) / circle.radius - 1) < kMostOff; };
  return std::all_of(ring.begin(), ring.end(), is_on) ? std::optional(circle) : std::nullopt;
}

/// Removes each circle around most of the symbols, which is the edge of the plot. Returns how many there were.
std::size_t remove_outlines(std::vector<Symbol>& symbols) {
  constexpr std::size_t kSample = 64;
  constexpr std::size_t kFewestInside = 5;
  Path sample;
  for (std::size_t i = 0; i < symbols.size(); i += symbols.size() / kSample + 1) sample.push_back(symbols[i].place);
  return std::erase_if(symbols, [&](const Symbol& circle) {
    const auto inside = static_cast<std::size_t>(
        std::count_if(sample.begin(), sample.end(), [&](Vec2 p) { return norm(p - circle.place) < circle.radius; }));
    return inside >= kFewestInside && 5 * inside > 4 * sample.size();
  });
}

/// Removes each symbol at the place of an earlier one, and returns how many there were. A tree is often drawn as a stem
/// and a crown about one centre.
std::size_t remove_repeats(std::vector<Symbol>& symbols) {
  Box box;
  for (const Symbol& symbol : symbols) box.add(symbol.place);
  const double near = 1e-7 * box.diagonal() + 64 * box.rounding();
  std::set<Vec2> cells;
  return std::erase_if(symbols, [&](const Symbol& symbol) {
    const Vec2 at = (1 / near) * (symbol.place - box.low);
    const Vec2 cell{std::round(at.x), std::round(at.y)};
    return near > 0 && !cells.insert(cell).second;
  });
}

/// It is its own Row, which stands for the entity being scanned.
class SymbolSource : public Source, private Row {
 public:
  SymbolSource(std::unique_ptr<Source> entities, std::unique_ptr<Monitor> quiet, const std::vector<Symbol>& symbols)
      : quiet_(std::move(quiet)), entities_(std::move(entities)) {
    layer = entities_->layer;
    name = entities_->name;
    fields = entities_->fields;
    crs = entities_->crs;
    for (const Symbol& symbol : symbols) places_.emplace(symbol.id, symbol.place);
  }

  ShapeKind kind() override { return ShapeKind::Point; }
  FieldType field_type(std::size_t field) override { return entities_->field_type(field); }
  Temporal temporal_type(std::size_t field) override { return entities_->temporal_type(field); }
  void filter(const NamedValue& condition) override { entities_->filter(condition); }

  void scan(const std::vector<std::size_t>& needed, const std::function<void(const Row&)>& visit) override {
    entities_->scan(needed, [&](const Row& row) {
      const auto found = places_.find(row.id());
      if (found == places_.end()) return;
      row_ = &row;
      shapes_.points = {found->second};
      visit(*this);
    });
  }

 private:
  std::int64_t id() const override { return row_->id(); }
  std::string label() const override { return row_->label(); }
  const std::string& column(std::size_t field) const override { return fields[field]; }
  std::optional<double> try_number(std::size_t field) const override { return row_->try_number(field); }
  std::string text(std::size_t field) const override { return row_->text(field); }
  const Shapes& shapes() const override { return shapes_; }

  std::unique_ptr<Monitor> quiet_;
  std::unique_ptr<Source> entities_;
  std::map<std::int64_t, Vec2> places_;
  const Row* row_ = nullptr;
  Shapes shapes_;
};

std::string census_of(const std::vector<Symbol>& symbols) {
  constexpr std::size_t kMostNamed = 8;
  std::map<std::string, std::size_t> counts;
  for (const Symbol& symbol : symbols) ++counts[symbol.block];
  std::vector<std::string> parts;
  for (const auto& [block, count] : counts)
    parts.push_back(block.empty() ? counted(count, "circle") : counted(count, "block") + " " + in_quotes(block));
  parts.resize(std::min(parts.size(), kMostNamed));
  return join(parts, ", ") + (counts.size() > kMostNamed ? " and more" : "");
}

}  // namespace

std::unique_ptr<Source> symbol_source(std::unique_ptr<Source> entities, std::unique_ptr<Monitor> quiet,
                                      bool lines_will_do, const NamedValue& where, Source& drawing) {
  const auto block_field = entities->find("BlockName");
  std::vector<Symbol> symbols;
  std::size_t others = 0;
  std::size_t points = 0;
  entities->scan(present({block_field}), [&](const Row& row) {
    const Shapes& shapes = row.shapes();
    if (row.is_label() || shapes.kind() == ShapeKind::None) return;
    const std::string block = block_field ? row.text(*block_field) : "";
    const auto symbol = shapes.points.empty() ? circle_in(shapes) : Symbol{.place = shapes.points[0]};
    if (!shapes.points.empty() && block.empty()) {
      ++points;
    } else if (symbol && is_somewhere(symbol->place)) {
      symbols.push_back({row.id(), symbol->place, symbol->radius, block});
    } else {
      ++others;
    }
  });

  others += remove_outlines(symbols);
  const std::size_t repeats = remove_repeats(symbols);

  // A few blocks that all differ are the parts of a page, such as its title and the map itself.
  constexpr std::size_t kMostParts = 10;
  std::set<std::string> kinds;
  for (const Symbol& symbol : symbols) kinds.insert(symbol.block);
  const bool are_parts = kinds.size() == symbols.size() && symbols.size() < kMostParts;
  if (points > 0 && symbols.size() > points && !are_parts) {
    drawing.remark(Tone::Warning,
                   "it is read by its {}, but also has {}; to use those, choose them with {} by Layer or BlockName",
                   counted(points, "point"), census_of(symbols), where);
  }
  if (points > 0 || are_parts || (lines_will_do && symbols.size() <= others)) return nullptr;

  auto source = std::make_unique<SymbolSource>(std::move(entities), std::move(quiet), symbols);
  // Among symbols of several kinds there may be a north arrow or a title.
  const bool is_mixed = kinds.size() > 1;
  source->remark(is_mixed ? Tone::Warning : Tone::Notice, "its points are the places of {}{}{}", census_of(symbols),
                 others > 0 ? fmt::format(", without {}", counted(others, "other shape")) : "",
                 is_mixed ? fmt::format("; {} can choose by Layer or BlockName", where) : "");
  if (repeats > 0) source->remark(Tone::Notice, "passed over {} drawn on top of another", counted(repeats, "symbol"));
  return source;
}

}  // namespace stipple
