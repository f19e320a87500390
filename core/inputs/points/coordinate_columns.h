#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/inputs/reading.h"

namespace stipple {

/// Returns the names that a table's coordinate columns may have: those that the user gives, and the usual ones.
std::vector<std::string> coordinate_columns(const Reading& reading);

bool has_coordinate_columns(const Source& source, const Reading& reading);

/// Returns the fields of x and y in the first pair of columns that could be coordinates. The result is empty if there
/// is no such pair, or if several columns fit one name.
std::vector<std::size_t> coordinate_fields(const Source& source, const Reading& reading);

/// Reads positions from two columns: numbers, or degrees with their hemisphere in the cell, the header or a column.
class CoordinateColumns {
 public:
  /// Chooses the columns that the user names, or else a pair with usual names. It returns nothing if the source's
  /// geometry is to be used, as it is unless the user names a column of x that the source has. Throws DataError if the
  /// source has neither geometry nor such columns.
  static std::optional<CoordinateColumns> choose(Source& source, const Reading& reading, Monitor& monitor);

  /// Returns the fields that read() needs.
  std::vector<std::size_t> fields() const;

  /// Returns the unit that the column of x states, if it states one.
  std::optional<Unit> unit() const { return unit_; }

  /// Returns whether the columns are longitude and latitude, to judge by their names or by the cells read so far.
  bool in_degrees() const { return in_degrees_; }

  /// Returns the position in every row, if the source has a quick way to them and no hemisphere must be applied.
  std::optional<std::vector<Vec2>> read_all(Source& source) const;

  /// Returns the position in a row, with null for a blank coordinate. West and south are negative. Throws DataError if
  /// a cell is no coordinate, or its hemisphere does not fit.
  Vec2 read(const Row& row) { return {read(row, x_), read(row, y_)}; }

 private:
  struct Axis {
    std::size_t field;
    std::string_view letters;  ///< These are its two hemispheres, the positive one first.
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
