#pragma once

#include <memory>

#include "core/estimators/trend/trend.h"
#include "core/inputs/points/mapped_points.h"

namespace stipple {

/// Points are simulated by rejection, which takes as many tries for each as the trend's peak is times its mean.
inline constexpr double kSpikiestTrend = 1e4;

/// The plot's one raster as its trend. Throws DataError unless it is positive at every point, and reports what is
/// doubtful.
std::unique_ptr<Trend> given_trend(const Plot& plot, const Frame& frame, bool local_weights, Monitor& monitor);

}  // namespace stipple
