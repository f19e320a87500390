#pragma once

#include <vector>

#include "geometry/index/point_strips.h"

namespace stipple {

/// Returns the distance from each point to its nearest neighbour, in the order of the strips. It is 0 for a repeated
/// position. There must be at least two points.
std::vector<double> nearest_distances(const PointStrips& points);

/// Estimates how many other points lie within `reach` of a point, boundary included, as the mean over at most 256 of
/// the points. Weights are ignored. The result is null if there are no points.
double mean_neighbours(const PointStrips& points, double reach);

/// Estimates from that how many unordered pairs lie within `reach`.
double estimated_pairs(const PointStrips& points, double reach);

}  // namespace stipple
