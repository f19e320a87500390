#include "core/io/read/sources/held_source.h"

#include <cassert>

#include "core/io/read/sources/row_filter.h"
#include "core/io/text/number_text.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

/// It is its own Row, at the row being scanned.
class HeldSource : public Source, private Row {
 public:
  /// A table without geometry gives `shapes` for every row.
  HeldSource(std::shared_ptr<const Table> table, Shapes shapes) : table_(std::move(table)), shapes_(std::move(shapes)) {
    layer = table_->name();
    name = in_quotes(layer);
    crs = table_->crs();
    for (const Column& column : table_->columns()) fields.push_back(column.name);
  }

  ShapeKind kind() override {
    for (const Shapes& feature : table_->features()) {
      if (feature.kind() != ShapeKind::None) return feature.kind();
    }
    return table_->kind() != ShapeKind::None ? table_->kind() : shapes_.kind();
  }
  bool holds(ShapeKind wanted) override {
    const std::vector<Shapes>& features = table_->features();
    return kind() == wanted ||
           std::any_of(features.begin(), features.end(), [&](const Shapes& one) { return one.holds(wanted); });
  }
  Temporal temporal_type(std::size_t field) override { return table_->columns()[field].temporal; }
  FieldType field_type(std::size_t field) override { return table_->columns()[field].type; }
  void filter(const NamedValue& condition) override { filter_ = RowFilter::of(*this, condition); }

  void scan(const std::vector<std::size_t>& /*needed*/, const std::function<void(const Row&)>& visit) override {
    for (row_ = 0; row_ < table_->rows(); ++row_) {
      if (!filter_ || filter_->passes(*this)) visit(*this);
    }
  }

 private:
  std::int64_t id() const override { return static_cast<std::int64_t>(row_) + 1; }
  std::string label() const override { return fmt::format("row {} of {}", id(), name); }

  const std::string& column(std::size_t field) const override { return fields[field]; }

  std::optional<double> try_number(std::size_t field) const override {
    const Column& column = table_->columns()[field];
    if (column.type != FieldType::Text) return column.numbers[row_];
    const std::string_view cell = trim(column.texts[row_]);
    return is_blank(cell) ? kNull : plain_number(cell);
  }

  std::string text(std::size_t field) const override {
    const Column& column = table_->columns()[field];
    if (column.type == FieldType::Text) return column.texts[row_];
    return std::isnan(column.numbers[row_]) ? "" : fmt::format("{}", column.numbers[row_]);
  }

  const Shapes& shapes() const override {
    if (!table_->features().empty()) return table_->features()[row_];
    if (table_->kind() == ShapeKind::None) return shapes_;
    shapes_.clear();
    if (table_->kind() == ShapeKind::Area) {
      shapes_.polygons = table_->polygons(row_);
    } else if (const auto vertices = table_->vertices(row_); !vertices.empty()) {
      (table_->kind() == ShapeKind::Line ? shapes_.lines.emplace_back() : shapes_.points)
          .assign(vertices.begin(), vertices.end());
    }
    return shapes_;
  }

  std::shared_ptr<const Table> table_;
  std::optional<RowFilter> filter_;
  std::size_t row_ = 0;
  mutable Shapes shapes_;
};

}  // namespace

std::unique_ptr<Source> held_source(std::shared_ptr<const Table> table) {
  assert(table != nullptr);
  return std::make_unique<HeldSource>(std::move(table), Shapes{});
}

std::unique_ptr<Source> wkt_source(const NamedValue& dataset) {
  Shapes shapes;
  if (!shapes.add_wkt(dataset.value))
    throw UsageError("{} {} is not valid WKT; check its brackets and numbers", dataset, in_quotes(dataset.value));
  const auto table = std::make_shared<Table>("");
  table->add_rows(1).set_text("wkt", dataset.value);
  table->set_crs(crs_in_wkt(dataset));
  auto source = std::make_unique<HeldSource>(table, std::move(shapes));
  source->name = fmt::format("the WKT of {}", dataset);
  source->is_literal = true;
  return source;
}

}  // namespace stipple
