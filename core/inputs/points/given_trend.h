#pragma once

#include <memory>

#include "core/estimators/trend/trend.h"
#include "core/inputs/points/mapped_points.h"

namespace stipple {

/// A raster as the trend of a plot. Throws DataError unless it is positive at every point, and reports what is
/// doubtful.
std::unique_ptr<Trend> read_trend(const Setting& raster, const Plot& plot, const Frame& frame, bool local_weights,
                                  Monitor& monitor);

}  // namespace stipple
