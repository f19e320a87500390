#pragma once

#include <memory>

#include "core/estimators/trend/trend.h"
#include "core/inputs/points/mapped_points.h"
#include "core/io/read/trend_raster.h"

namespace stipple {

/// Points are simulated by rejection, which takes as many tries for each as the trend's peak is times its mean.
inline constexpr double kSpikiestTrend = 1e4;

/// Says how many points took the value of the cells beside their own.
std::shared_ptr<const TrendRaster> read_raster_under(const Setting& raster, const Plot& plot, const Frame& frame,
                                                     Monitor& monitor);

/// "3 points, the first at (x, y)". There must be one.
std::string describe_points_where(const std::function<bool(Vec2)>& holds, const std::vector<Vec2>& points,
                                  const Frame& frame);

/// A raster as the trend of a plot. Throws DataError unless it is positive at every point, and reports what is
/// doubtful.
std::unique_ptr<Trend> read_trend(const Setting& raster, const Plot& plot, const Frame& frame, bool local_weights,
                                  Monitor& monitor);

}  // namespace stipple
