#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/io/text/cells.h"
#include "geometry/base/monitor.h"
#include "geometry/base/primitives.h"

namespace stipple {

/// The part of a large text table that follows its first rows, and has not been read yet.
struct TableRest {
  std::string path;
  std::size_t offset = 0;              ///< The rest starts this many bytes into the file, at the start of a line.
  std::function<Cells()> whole_table;  ///< This reads the table from its first row, with the careful reader.
};

/// What every plain row looks like: it has `width` cells, with the coordinates in cells `x` and `y`, counted from 0.
struct RowLayout {
  char delimiter = ',';
  std::size_t width = 0;
  std::size_t x = 0;
  std::size_t y = 0;
};

/// Returns the cell as a plain number, or null if it is blank, or nothing if it is in any other notation.
std::optional<double> coordinate_in(std::string_view cell);

/// Appends a point for each row of the rest, reading the file in blocks on all threads without holding its text. It
/// returns false if any row needs more thought than that: one of another width, a comment, a final total, a quote
/// inside a cell, or a coordinate in any other notation. Some points may have been appended by then, and the caller
/// must start again with the careful reader.
bool add_bulk_rows(const TableRest& rest, const RowLayout& layout, std::vector<Vec2>& points, Monitor& monitor);

}  // namespace stipple
