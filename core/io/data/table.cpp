#include "core/io/data/table.h"

#include <stdexcept>

#include "core/io/crs/frame.h"
#include "core/io/text/text.h"
#include "geometry/base/numbers.h"

namespace stipple {
namespace {

/// Keeps a shape that crosses the antimeridian in one piece, by letting its longitudes run past 180.
void unwrap(std::span<Vec2> path, double near) {
  for (Vec2& p : path) {
    if (std::abs(p.x - near) > 180) p.x = near + std::remainder(p.x - near, 360);
    near = p.x;
  }
}

/// Adds vertices, so that long straight edges keep their course in another CRS.
Path with_short_edges(const Path& ring) {
  const double longest = Box::around(ring).diagonal() / 64;
  Path out{ring[0]};
  for (std::size_t i = 1; i < ring.size(); ++i) {
    const Segment edge{ring[i - 1], ring[i]};
    const double pieces = std::ceil(edge.length() / longest);
    for (int k = 1; k < pieces; ++k) out.push_back(edge.at(k / pieces));
    out.push_back(edge.b);
  }
  return out;
}

/// In degrees a ring around a pole ends a full turn from its start, and is closed by way of the pole.
void close_over_pole(Path& ring) {
  if (std::abs(ring.back().x - ring.front().x) < 180) return;
  const double pole = std::copysign(90, ring.front().y);
  ring.insert(ring.end(), {{ring.back().x, pole}, {ring.front().x, pole}, ring.front()});
}

/// Returns a field's rank among all that a schema declares, and its type. The input's fields have the empty name.
std::pair<std::size_t, FieldType> declaration_of(std::string_view name, const Schema& schema,
                                                 const std::string& layer) {
  std::size_t rank = 0;
  for (const FieldSpec& spec : schema) {
    for (const std::string& declared : spec.names.empty() ? std::vector<std::string>{""} : split(spec.names, " ")) {
      if (declared == name) return {rank, spec.type};
      ++rank;
    }
  }
  throw std::logic_error(fmt::format("the layer {} declares no field {}", layer, in_quotes(name)));
}

}  // namespace

Table::Table(std::string_view name, ShapeKind kind, const Schema* schema) : name_(name), kind_(kind), schema_(schema) {
  if (schema == nullptr) return;
  for (const FieldSpec& spec : *schema) {
    for (const std::string& field : split(spec.when.empty() ? spec.names : "", " ")) column(field, spec.type);
  }
}

Table& Table::add_rows(std::size_t count) {
  block_ = rows_;
  rows_ += count;
  for (Column& existing : columns_) column(existing.name, existing.type);
  return *this;
}

Column& Table::insert(Column column, std::size_t rank) {
  const auto after = ranks_.insert(std::upper_bound(ranks_.begin(), ranks_.end(), rank), rank);
  return *columns_.insert(columns_.begin() + (after - ranks_.begin()), std::move(column));
}

Column& Table::column(std::string_view name, FieldType type) {
  const auto make = [&]() -> Column& {
    const auto [rank, own] =
        schema_ == nullptr ? std::pair(std::size_t{0}, type) : declaration_of(name, *schema_, name_);
    return insert({std::string(name), own}, rank);
  };
  const auto found = std::find_if(columns_.begin(), columns_.end(), [&](const Column& c) { return c.name == name; });
  Column& out = found != columns_.end() ? *found : make();
  assert((out.type == FieldType::Text) == (type == FieldType::Text));
  if (out.type == FieldType::Text) {
    out.texts.resize(rows_);
  } else {
    out.numbers.resize(rows_, kNull);
  }
  return out;
}

Table& Table::set(std::string_view name, const std::vector<double>& values) {
  assert(values.empty() || values.size() == rows_ - block_);
  std::copy_n(values.begin(), std::min(values.size(), rows_ - block_),
              column(name, FieldType::Real).numbers.data() + block_);
  return *this;
}

Table& Table::set_text(std::string_view name, std::string_view value) {
  std::fill_n(column(name, FieldType::Text).texts.data() + block_, rows_ - block_, value);
  return *this;
}

Table& Table::add_column(Column column) {
  insert(std::move(column), schema_ == nullptr ? 0 : declaration_of("", *schema_, name_).first);
  return *this;
}

void Table::add_shape(std::span<const Vec2> vertices, std::span<const double> heights) {
  if (std::all_of(vertices.begin(), vertices.end(), is_somewhere)) {
    vertices_.insert(vertices_.end(), vertices.begin(), vertices.end());
    heights_.insert(heights_.end(), heights.begin(), heights.end());
  }
  starts_.push_back(vertices_.size());
}

void Table::to_output_crs(const Frame& frame) {
  if (kind_ == ShapeKind::None) return;
  crs_ = frame.output_crs();
  if (crs_.same_as(frame.measuring())) return;
  frame.to_output_crs(vertices_);
  // A result's CRS is horizontal, so its heights go by that alone.
  if (has_heights()) heights_ = scaled(std::move(heights_), 1 / frame.per_height(crs_.copy()));
  for (std::size_t row = 0; crs_.geographic() && row + 1 < starts_.size(); ++row) {
    const std::span path = std::span(vertices_).subspan(starts_[row], starts_[row + 1] - starts_[row]);
    if (!path.empty()) unwrap(path, path[0].x);
  }
  for (auto& polygons : areas_) {
    for (Polygon& polygon : polygons) {
      for (Path& ring : polygon) {
        if (kind_ == ShapeKind::Area) ring = with_short_edges(ring);
        frame.to_output_crs(ring);
        if (!crs_.geographic()) continue;
        unwrap(ring, polygon[0][0].x);
        if (kind_ != ShapeKind::Area) continue;
        close_over_pole(ring);
        ring.back() = ring.front();
      }
    }
  }
}

}  // namespace stipple
