#pragma once

#include <memory>

#include "core/estimators/trend/trend.h"
#include "core/inputs/points/mapped_points.h"

namespace stipple {

/// A trend's peak may be at most this many times its mean. Points are simulated by rejection, which takes that ratio of
/// tries for each.
inline constexpr double kSpikiestTrend = 1e4;

/// Returns the plot's raster as its trend. The plot must have exactly one. Throws DataError unless the raster is
/// positive at every point and within kSpikiestTrend. It warns if the raster does not predict the points and, with
/// `local_weights`, if it is empty over more than 1% of the window.
std::unique_ptr<Trend> given_trend(const Plot& plot, const Frame& frame, bool local_weights, Monitor& monitor);

}  // namespace stipple
