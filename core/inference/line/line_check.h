#pragma once

#include <vector>

#include "core/estimators/line/line_curves.h"
#include "core/inference/count_scan.h"
#include "core/inference/line/recording.h"
#include "core/inference/verdict.h"

namespace stipple {

/// Returns the ground for a verdict on transects without simulations. That is the score of the pooled K at distances
/// that halve, and the score of how unevenly the events are shared among the stretches. Weights are left aside, except
/// in intervals, where the scores say how unevenly they are shared among blocks of 1, 2, 4 … intervals.
std::vector<Departure> line_departures(const Stretches& stretches, const LineRecording& recording, const LineK& k,
                                       Monitor& monitor);

/// Scans the counts of events in pieces of the stretches, with their weights left aside. The rows must not be
/// intervals.
CountPeak scan_counts(const Stretches& stretches, const LineRecording& recording);

}  // namespace stipple
