#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "geometry/base/packed_values.h"
#include "geometry/base/primitives.h"
#include "geometry/index/segment_index.h"
#include "geometry/plane/overlay.h"

namespace stipple {

/// A window is the area in which points were observed. It is any number of polygons with holes, in a flat frame, and
/// its boundary belongs to it.
///
///     const Window window(dissolve(polygons));
///     std::erase_if(points, [&](Vec2 p) { return !window.contains(p); });
///
/// The region must be valid, as dissolve() leaves it. A window is immutable, and safe to query from many threads.
///
/// A grid over the window marks each cell as inside, outside or near the boundary, which answers for most points at
/// once. For the others, the edges that a ray from the point crosses are counted.
class Window {
 public:
  /// These padded columns hold each edge's start, unit direction and length, in the order of index().segments().
  struct EdgeColumns {
    std::vector<double> x, y, ux, uy, length;
  };
  /// A rectangle at any angle is the points `corner + s·along + t·(along turned left)`, for s from 0 to the length and
  /// t from 0 to the width. `along` is a unit vector.
  struct Rectangle {
    Vec2 corner;
    Vec2 along;
    double length = 0;
    double width = 0;
  };

  /// `slack` is how far a point on the boundary may have strayed, beyond rounding. Throws DataError if the region
  /// has no area.
  explicit Window(Region region, double slack = 0);

  /// These carry a window to another process of the same build.
  void pack(PackedValues& packed) const;
  static Window unpack(PackedValues& packed);

  const std::vector<Polygon>& polygons() const { return region_.polygons; }
  double area() const { return region_.area; }
  double perimeter() const { return region_.perimeter; }
  const Box& bounds() const { return bounds_; }
  /// Returns how far outside the boundary a point still counts as on it. This includes the rounding of coordinates.
  double slack() const { return slack_; }

  /// Returns the edges, each of which has the inside on its left.
  const SegmentIndex& index() const { return index_; }
  const EdgeColumns& edge_columns() const { return columns_; }

  /// Returns whether p is inside, or within slack() of the boundary.
  bool contains(Vec2 p) const {
    const Cell cell = cell_at(p);
    return cell == Cell::Inside || (cell == Cell::Boundary && (crosses_oddly(p) || index_.nearest(p, slack_)));
  }

  /// Returns whether p is inside. On the boundary the answer is arbitrary.
  bool encloses(Vec2 p) const {
    const Cell cell = cell_at(p);
    return cell == Cell::Inside || (cell == Cell::Boundary && crosses_oddly(p));
  }

  /// Returns the window as a rectangle, if it is one up to rounding.
  std::optional<Rectangle> rectangle() const;

 private:
  enum class Cell : std::uint8_t { Outside, Inside, Boundary };

  Cell cell_at(Vec2 p) const {
    return grid_box_.contains(p) ? cells_[row_of(p.y) * side_ + column_of(p.x)] : Cell::Outside;
  }
  std::size_t column_of(double x) const { return static_cast<std::size_t>((x - grid_box_.low.x) * grid_scale_.x); }
  std::size_t row_of(double y) const { return static_cast<std::size_t>((y - grid_box_.low.y) * grid_scale_.y); }
  bool crosses_oddly(Vec2 p) const;
  void classify_cells();

  Region region_;
  Box bounds_;
  double slack_ = 0;
  SegmentIndex index_;
  EdgeColumns columns_;
  Box grid_box_;
  Vec2 grid_scale_;
  std::size_t side_ = 0;
  std::vector<Cell> cells_;
};

/// Returns the box as a polygon with one anticlockwise ring.
Polygon outline(const Box& box);

}  // namespace stipple
