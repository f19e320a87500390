#pragma once

// What mapped points are tested against.

#include <memory>

#include "core/estimators/trend/trend.h"
#include "core/inference/null.h"
#include "core/inference/plane/recording.h"
#include "core/inputs/points/mapped_points.h"

namespace stipple {

/// Two types keep their places, and so have none. `repeats` is how many points lie on an earlier one.
PlanarRecording recording_of(const Plot& plot, const MappedSettings& settings, std::size_t repeats);

/// Independent points with the plot's weights, which follow the trend if there is one. For two types, random labels or
/// shifts. The plot and the trend must outlive it.
std::unique_ptr<Null<Sample>> null_for(const Plot& plot, const PlanarRecording& recording, const Trend* trend,
                                       bool shift, Monitor& monitor);

}  // namespace stipple
