#pragma once

#include "core/inputs/points/mapped_points.h"

namespace stipple {

/// Reads the trend or the covariates over each plot, and leaves out the points at which any has no value. Throws
/// DataError if that is most of them.
void read_rasters(const MappedSettings& settings, MappedPoints& mapped, Monitor& monitor);

/// "3 points, the first at (x, y)". There must be one.
std::string describe_points_where(const std::function<bool(Vec2)>& holds, const std::vector<Vec2>& points,
                                  const Frame& frame);

}  // namespace stipple
