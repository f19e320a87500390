#pragma once

// What mapped points are tested against.

#include "core/estimators/trend/trend.h"
#include "core/inference/nulls/plane_nulls.h"
#include "core/inference/verdict.h"
#include "core/inputs/points/mapped_points.h"

namespace stipple {

/// Finds how the points were recorded. Two types keep their places, and need no more. `repeats` is how many points lie
/// on an earlier one.
PlanarRecording recording_of(const Plot& plot, const Frame& frame, const MappedSettings& settings, std::size_t repeats);

/// Returns the default of the greatest distance: a quarter of the window's shorter side. In a thin window it is where
/// the isotropised set covariance falls to a tenth of the area, so that a belt is examined along its length.
double usual_reach(const Window& window, Monitor& monitor);

/// Judges the close pairs of two points or more against uniform ones, by the formula.
Judgement judge_pairs(const PointStrips& points, const Window& window, const PlanarRecording& recording, double alpha,
                      Monitor& monitor);
/// Does the same for the plot's distinct positions.
Verdict verdict_without_repeats(const Plot& plot, const MappedSettings& settings, double alpha, Monitor& monitor);

/// Chooses independent points, which follow the trend if there is one, or for two types random labels. The
/// plot's window and the trend must outlive the null.
Null<Sample> null_for(const Plot& plot, const PlanarRecording& recording, const Trend* trend, Monitor& monitor);

}  // namespace stipple
