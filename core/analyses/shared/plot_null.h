#pragma once

// What mapped points are tested against.

#include "core/estimators/trend/trend.h"
#include "core/inference/nulls/plane_nulls.h"
#include "core/inputs/points/mapped_points.h"

namespace stipple {

/// Finds how the points were recorded. Two types keep their places, and need no more. `repeats` is how many points lie
/// on an earlier one.
PlanarRecording recording_of(const Plot& plot, const MappedSettings& settings, std::size_t repeats);

/// Chooses independent points, which follow the trend if there is one, or for two types random labels or shifts. The
/// plot's window and the trend must outlive the null.
Null<Sample> null_for(const Plot& plot, const PlanarRecording& recording, const Trend* trend, bool shift,
                      Monitor& monitor);

}  // namespace stipple
