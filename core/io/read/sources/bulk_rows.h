#pragma once

#include <optional>
#include <string>
#include <vector>

#include "geometry/base/monitor.h"
#include "geometry/base/primitives.h"

namespace stipple {

/// The part of a text table that has not been read, from the start of a line.
struct UnreadRows {
  std::string path;
  std::size_t offset = 0;
  char delimiter = ',';
  std::size_t width = 0;  ///< Cells in each row.
};

/// Null for a blank cell, and nothing unless it is that or a plain number.
std::optional<double> coordinate_in(std::string_view cell);

/// Appends the numbers in two columns as points, without holding the text. Returns false at any row that needs more
/// thought than that: one of another width, a comment, a total, a quote inside a cell, or any other notation.
bool add_bulk_rows(const UnreadRows& rows, std::size_t x, std::size_t y, std::vector<Vec2>& points, Monitor& monitor);

}  // namespace stipple
