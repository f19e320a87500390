#pragma once

#include <vector>

#include "geometry/index/point_strips.h"

namespace stipple {

/// The distance from each point to its nearest neighbour, in the order of the strips. There must be two points.
std::vector<double> nearest_distances(const PointStrips& points);

/// How many other points lie within `reach` of a point, on average over a few hundred of them.
double mean_neighbours(const PointStrips& points, double reach);

}  // namespace stipple
