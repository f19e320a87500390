#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "core/io/crs/crs.h"
#include "core/io/data/shapes.h"

namespace stipple {

class Frame;

enum class FieldType { Integer, Real, Text };
/// What texts are written as, in formats that have such a type.
enum class Temporal { None, Date, Time, DateTime };

/// Numbers, with kNull for null, or texts, with the empty one for null.
struct Column {
  std::string name;
  FieldType type = FieldType::Real;
  std::vector<double> numbers{};
  std::vector<std::string> texts{};
  Temporal temporal = Temporal::None;
};

/// A layer of results, built in blocks of rows. A column comes into being when it is first set, and is null elsewhere.
class Table {
 public:
  explicit Table(std::string_view name, ShapeKind kind = ShapeKind::None) : name_(name), kind_(kind) {}

  /// Starts a block of rows, which the setters then fill.
  Table& add_rows(std::size_t count);
  /// No values, as opposed to one for each row, leave the block null.
  Table& set(std::string_view name, const std::vector<double>& values, FieldType type = FieldType::Real);
  Table& set(std::string_view name, double value, FieldType type = FieldType::Real);
  Table& set_count(std::string_view name, std::size_t value) {
    return set(name, static_cast<double>(value), FieldType::Integer);
  }
  Table& set_text(std::string_view name, const std::string& value);
  /// For a table of one block.
  Table& add_column(Column column);

  /// Gives the next row its point or line, or none if there are no vertices. Either all shapes of a table have a height
  /// for each vertex, or none has.
  void add_shape(std::span<const Vec2> vertices, std::span<const double> heights = {});
  /// Lines are given as the paths of one polygon.
  void add_shape(std::vector<Polygon> polygons) { areas_.push_back(std::move(polygons)); }
  /// For an input in memory, which may have any shapes in any row. It has no others then.
  void set_features(std::vector<Shapes> features) { features_ = std::move(features); }
  /// Moves the shapes from the measuring frame to its output CRS.
  void to_output_crs(const Frame& frame);
  void add_prefix(const std::string& prefix) { name_.insert(0, prefix); }
  void set_crs(Crs crs) { crs_ = std::move(crs); }

  const std::string& name() const { return name_; }
  std::size_t rows() const { return rows_; }
  const std::vector<Column>& columns() const { return columns_; }
  ShapeKind kind() const { return kind_; }
  const Crs& crs() const { return crs_; }
  std::span<const Vec2> vertices(std::size_t row) const {
    return std::span(vertices_).subspan(starts_[row], starts_[row + 1] - starts_[row]);
  }
  bool has_heights() const { return !heights_.empty(); }
  double height(std::size_t row, std::size_t vertex) const { return heights_[starts_[row] + vertex]; }
  const std::vector<Polygon>& polygons(std::size_t row) const { return areas_[row]; }
  const std::vector<Shapes>& features() const { return features_; }

 private:
  Column& column(std::string_view name, FieldType type);

  std::string name_;
  ShapeKind kind_;
  Crs crs_;
  std::size_t block_ = 0;
  std::size_t rows_ = 0;
  std::vector<Column> columns_;
  std::vector<Vec2> vertices_;
  std::vector<double> heights_;
  std::vector<std::size_t> starts_{0};
  std::vector<std::vector<Polygon>> areas_;
  std::vector<Shapes> features_;
};

}  // namespace stipple
