#pragma once

#include <cstddef>

#include "geometry/base/primitives.h"

namespace stipple {

/// Raster cells in rows from north to south.
struct Grid {
  Vec2 corner;  ///< North-west.
  Vec2 cell;    ///< Width and height, both positive.
  std::size_t columns = 0;
  std::size_t rows = 0;

  /// Square cells from the north-west corner of the box, enough to cover it.
  static Grid covering(const Box& box, double side) {
    const auto count = [&](double length) {
      return static_cast<std::size_t>(std::max(1.0, steps_covering(length, side)));
    };
    return {{box.low.x, box.high.y}, {side, side}, count(box.width()), count(box.height())};
  }

  std::size_t size() const { return columns * rows; }
  double x(std::size_t column) const { return corner.x + (static_cast<double>(column) + 0.5) * cell.x; }
  double y(std::size_t row) const { return corner.y - (static_cast<double>(row) + 0.5) * cell.y; }
  /// Of a cell, counted row by row.
  Vec2 centre(std::size_t index) const { return {x(index % columns), y(index / columns)}; }
  /// The box of the cells' centres.
  Box centres() const { return {{x(0), y(rows - 1)}, {x(columns - 1), y(0)}}; }
  Vec2 extent() const { return {static_cast<double>(columns) * cell.x, static_cast<double>(rows) * cell.y}; }

  /// At most `width` × `height` cells from the given one.
  Grid part(std::size_t column, std::size_t row, std::size_t width, std::size_t height) const {
    return {corner + Vec2{static_cast<double>(column) * cell.x, -static_cast<double>(row) * cell.y}, cell,
            std::min(width, columns - column), std::min(height, rows - row)};
  }
  /// The same ground in another number of cells.
  Grid resized(std::size_t width, std::size_t height) const {
    return {corner, {extent().x / static_cast<double>(width), extent().y / static_cast<double>(height)}, width, height};
  }
};

}  // namespace stipple
