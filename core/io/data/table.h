#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "core/io/crs/crs.h"
#include "core/io/data/schema.h"
#include "core/io/data/shapes.h"

namespace stipple {

class Frame;

/// This says what texts are written as, in formats that have such a type.
enum class Temporal { None, Date, Time, DateTime };

/// A column holds numbers, with kNull for null, or texts, with the empty one for null.
struct Column {
  std::string name;
  FieldType type = FieldType::Real;
  std::vector<double> numbers{};
  std::vector<std::string> texts{};
  Temporal temporal = Temporal::None;
};

/// A layer in memory, which is built in blocks of rows. A field is null wherever it has not been set.
///
///     Table table("summary", ShapeKind::None, &kSummaryFields);
///     table.add_rows(1).set("n", 12).set_text("unit", "m");
///
/// A result has a schema, and setting a field that it does not declare is a bug. An input has none, and takes any.
class Table {
 public:
  /// The rows of a result may each come from a row of an input in memory, which a caller can then tie them to.
  struct Origin {
    std::string table;
    std::vector<std::int64_t> ids;  ///< They count the input's rows from 1.
  };

  /// The schema must outlive it.
  explicit Table(std::string_view name, ShapeKind kind = ShapeKind::None, const Schema* schema = nullptr);

  /// Starts a block of rows, which the setters then fill.
  Table& add_rows(std::size_t count);
  /// Makes all the rows so far one block.
  Table& all_rows() {
    block_ = 0;
    return *this;
  }
  /// There must be a value for each row of the block, or none to leave it null.
  Table& set(std::string_view name, const std::vector<double>& values);
  /// Gives each row of the block what `value_of`, a function or a member, gives for one of the items.
  template <class Items, class Projection>
  Table& set(std::string_view name, const Items& items, Projection value_of) {
    std::vector<double> values;
    values.reserve(std::size(items));
    for (const auto& item : items) values.push_back(static_cast<double>(std::invoke(value_of, item)));
    return set(name, values);
  }
  /// These give all rows of the block one value.
  template <class Number>
    requires std::is_arithmetic_v<Number>
  Table& set(std::string_view name, Number value) {
    std::fill_n(column(name, FieldType::Real).numbers.data() + block_, rows_ - block_, static_cast<double>(value));
    return *this;
  }
  Table& set_text(std::string_view name, std::string_view value);
  /// There must be a text for each row of the block.
  Table& set_texts(std::string_view name, const std::vector<std::string>& values) {
    std::copy(values.begin(), values.end(), column(name, FieldType::Text).texts.data() + block_);
    return *this;
  }
  /// Has a field of texts written as dates or times.
  Table& set_temporal(std::string_view name, Temporal temporal) {
    column(name, FieldType::Text).temporal = temporal;
    return *this;
  }
  /// Adds a field of an input, with a value for every row of the table.
  Table& add_column(Column column);

  /// Gives the next row its point or line, or none if there are no vertices. Either all shapes of a table have a height
  /// for each vertex, or none has.
  void add_shape(std::span<const Vec2> vertices, std::span<const double> heights = {});
  /// Lines are given as the paths of one polygon.
  void add_shape(std::vector<Polygon> polygons) { areas_.push_back(std::move(polygons)); }
  /// An input in memory may have any shapes in any row, and is given them all at once.
  void set_features(std::vector<Shapes> features) { features_ = std::move(features); }
  /// Moves the shapes from the measuring frame to its output CRS.
  void to_output_crs(const Frame& frame);
  void add_prefix(const std::string& prefix) { name_.insert(0, prefix); }
  void set_crs(Crs crs) { crs_ = std::move(crs); }
  void set_origin(Origin origin) { origin_ = std::move(origin); }

  const std::string& name() const { return name_; }
  std::size_t rows() const { return rows_; }
  const std::vector<Column>& columns() const { return columns_; }
  ShapeKind kind() const { return kind_; }
  const Crs& crs() const { return crs_; }
  const Origin& origin() const { return origin_; }
  std::span<const Vec2> vertices(std::size_t row) const {
    return std::span(vertices_).subspan(starts_[row], starts_[row + 1] - starts_[row]);
  }
  bool has_heights() const { return !heights_.empty(); }
  double height(std::size_t row, std::size_t vertex) const { return heights_[starts_[row] + vertex]; }
  const std::vector<Polygon>& polygons(std::size_t row) const { return areas_[row]; }
  const std::vector<Shapes>& features() const { return features_; }

 private:
  /// Finds or makes a column, and brings it to the table's length. `type` serves where there is no schema.
  Column& column(std::string_view name, FieldType type);
  /// Puts a column after all those whose rank in the schema is no higher.
  Column& insert(Column column, std::size_t rank);

  std::string name_;
  ShapeKind kind_;
  const Schema* schema_;
  Crs crs_;
  Origin origin_;
  std::size_t block_ = 0;
  std::size_t rows_ = 0;
  std::vector<Column> columns_;
  std::vector<std::size_t> ranks_;
  std::vector<Vec2> vertices_;
  std::vector<double> heights_;
  std::vector<std::size_t> starts_{0};
  std::vector<std::vector<Polygon>> areas_;
  std::vector<Shapes> features_;
};

}  // namespace stipple
