#pragma once

// Everything that Stipple asks of GEOS. GEOS 3.11 shares state between contexts, so these calls take turns.

#include <cstddef>
#include <span>
#include <vector>

#include "geometry/base/primitives.h"

namespace stipple {

/// Valid polygons that do not overlap, with shells anticlockwise and holes clockwise.
struct Region {
  std::vector<Polygon> polygons;
  double area = 0;
  double perimeter = 0;
  std::size_t repaired = 0;  ///< How many of the polygons given were invalid.
};

/// Repairs each polygon and takes the union. What has no area vanishes.
Region dissolve(const std::vector<Polygon>& polygons);

/// What two valid regions share.
Region intersect(const std::vector<Polygon>& one, const std::vector<Polygon>& other);

/// The convex hull; no rings where the points lie on one line.
Polygon convex_hull(std::span<const Vec2> points);

/// The area of E ∩ (E + v) for each shift v.
std::vector<double> overlap_areas(const std::vector<Polygon>& region, std::span<const Vec2> shifts);

/// The area that lies at least `depth` inside the region.
double eroded_area(const std::vector<Polygon>& region, double depth);

}  // namespace stipple
