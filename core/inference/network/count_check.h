#pragma once

#include "core/inference/count_scan.h"
#include "core/inference/network/recording.h"

namespace stipple {

/// Scans the counts of events in squares on the map, against the lines and junctions in each. Weights are left aside,
/// and the peak's middle is a point in the plane.
CountPeak scan_counts(const Network& network, const Places& events, const Practice& practice, Monitor& monitor);

}  // namespace stipple
