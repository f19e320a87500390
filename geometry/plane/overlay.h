#pragma once

// This is everything that Stipple asks of GEOS. Any thread may call these functions, but they take turns behind one
// lock, since GEOS 3.11 shares state between contexts. They throw DataError if GEOS fails.

#include <cstddef>
#include <span>
#include <vector>

#include "geometry/base/primitives.h"

namespace stipple {

/// A region is a set of valid polygons that do not overlap, with shells anticlockwise and holes clockwise.
struct Region {
  std::vector<Polygon> polygons;
  double area = 0;
  double perimeter = 0;
  std::size_t repaired = 0;  ///< So many of the polygons given to dissolve() were invalid.
};

/// Repairs each polygon and takes the union. What has no area vanishes.
Region dissolve(const std::vector<Polygon>& polygons);

/// Returns the area that two valid regions share.
Region intersect(const std::vector<Polygon>& one, const std::vector<Polygon>& other);

/// Returns the convex hull, which has no rings if the points lie on one line.
Polygon convex_hull(std::span<const Vec2> points);

/// Returns the Voronoi cells of some points, in no set order. Together they cover the box.
std::vector<Polygon> nearest_cells(const Path& points, const Box& box);

/// Returns the area of E ∩ (E + v) for each shift v, where E is a valid region.
std::vector<double> overlap_areas(const std::vector<Polygon>& region, std::span<const Vec2> shifts);

/// Returns the area that lies at least `depth` inside a valid region. Arcs are drawn with 16 segments to a quadrant.
double eroded_area(const std::vector<Polygon>& region, double depth);

}  // namespace stipple
