#pragma once

#include <vector>

#include "geometry/index/point_strips.h"

namespace stipple {

/// The distance from each point to its nearest neighbour, in the order of the strips. There must be two points.
std::vector<double> nearest_distances(const PointStrips& points);

}  // namespace stipple
