#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/inputs/reading.h"

namespace stipple {

/// The names of the coordinate columns that a table may have.
std::vector<std::string> coordinate_columns(const Reading& reading);
bool has_coordinate_columns(const Source& source, const Reading& reading);
/// The fields of x and y in the first pair of columns that could be coordinates, or none.
std::vector<std::size_t> coordinate_fields(const Source& source, const Reading& reading);

/// Reads positions from two columns: numbers, or degrees with their hemisphere in the cell, the header or a column.
class CoordinateColumns {
 public:
  /// Nothing if the source's geometry is to be used. Throws DataError if it has neither.
  static std::optional<CoordinateColumns> choose(Source& source, const Reading& reading, Monitor& monitor);

  std::vector<std::size_t> fields() const;
  std::optional<Unit> unit() const { return unit_; }
  /// By their names, or by the cells read so far.
  bool in_degrees() const { return in_degrees_; }

  /// All at once, if the source has a quick way.
  std::optional<std::vector<Vec2>> read_all(Source& source) const;
  /// Throws DataError.
  Vec2 read(const Row& row) { return {read(row, x_), read(row, y_)}; }

 private:
  struct Axis {
    std::size_t field;
    std::string_view letters;  ///< Of its hemispheres, the positive one first.
    std::optional<std::size_t> letter_field{};
    bool turned = false;  ///< The header names the negative hemisphere.
  };

  CoordinateColumns(Source& source, std::size_t x, std::size_t y, bool named_degrees, Monitor& monitor);
  double read(const Row& row, const Axis& axis);

  Axis x_;
  Axis y_;
  bool named_degrees_;
  bool in_degrees_;
  std::optional<Unit> unit_;
};

}  // namespace stipple
