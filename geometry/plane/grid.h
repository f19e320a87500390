#pragma once

#include <cassert>
#include <cstddef>

#include "geometry/base/primitives.h"

namespace stipple {

/// A grid is the layout of a raster. Its cells are counted row by row from the north, and from the west within a row.
struct Grid {
  Vec2 corner;  ///< This is the north-west corner of the first cell.
  Vec2 cell;    ///< This is a cell's width and height, which are both positive.
  std::size_t columns = 0;
  std::size_t rows = 0;

  /// Returns a grid of square cells that starts at the north-west corner of the box, with enough of them to cover it.
  static Grid covering(const Box& box, double side) {
    assert(side > 0);
    const auto count = [&](double length) {
      return static_cast<std::size_t>(std::max(1.0, steps_covering(length, side)));
    };
    return {{box.low.x, box.high.y}, {side, side}, count(box.width()), count(box.height())};
  }

  std::size_t size() const { return columns * rows; }
  /// These return the coordinates of the centre of a cell.
  double x(std::size_t column) const { return corner.x + (static_cast<double>(column) + 0.5) * cell.x; }
  double y(std::size_t row) const { return corner.y - (static_cast<double>(row) + 0.5) * cell.y; }
  Vec2 centre(std::size_t index) const { return {x(index % columns), y(index / columns)}; }
  /// Returns the cell at so many columns and rows from the corner, or the nearest one.
  std::size_t index_at(Vec2 offset) const {
    const auto held = [](double at, std::size_t count) {
      return std::min(static_cast<std::size_t>(std::max(0.0, at)), count - 1);
    };
    return held(offset.y, rows) * columns + held(offset.x, columns);
  }
  std::size_t cell_of(Vec2 p) const { return index_at({(p.x - corner.x) / cell.x, (corner.y - p.y) / cell.y}); }
  /// Returns the bounding box of the cells' centres. The grid must have a cell.
  Box centres() const { return {{x(0), y(rows - 1)}, {x(columns - 1), y(0)}}; }
  Vec2 extent() const { return {static_cast<double>(columns) * cell.x, static_cast<double>(rows) * cell.y}; }

  /// Returns the `width` × `height` cells from the given one to the east and south, or fewer where the grid ends.
  Grid part(std::size_t column, std::size_t row, std::size_t width, std::size_t height) const {
    assert(column <= columns && row <= rows);
    return {corner + Vec2{static_cast<double>(column) * cell.x, -static_cast<double>(row) * cell.y}, cell,
            std::min(width, columns - column), std::min(height, rows - row)};
  }
  /// Returns a grid that covers the same ground with another number of cells.
  Grid resized(std::size_t width, std::size_t height) const {
    return {corner, {extent().x / static_cast<double>(width), extent().y / static_cast<double>(height)}, width, height};
  }
};

}  // namespace stipple
