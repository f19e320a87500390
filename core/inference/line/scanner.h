#pragma once

#include "core/inference/hotspots.h"
#include "core/inference/line/excess_profile.h"

namespace stipple {

/// A bandwidth at which hotspots are sought, with the pieces of each stretch.
struct LineRung {
  Smoother smoother;
  std::vector<Pieces> pieces;
};

/// Returns bandwidths that halve from half the typical stretch, or from `greatest`, to a quarter of the events'
/// spacing, or further until they take in one event where the exposure is highest. They depend on the number of events
/// but not on their pattern.
std::vector<LineRung> bandwidth_ladder(const Stretches& stretches, const LineRecording& recording, Kernel kernel,
                                       std::optional<double> greatest);

/// Scans transects, whose cells are the pieces of all stretches in turn. The stretches and the recording must outlive
/// it.
std::unique_ptr<Scanner> line_scanner(const Stretches& stretches, const LineRecording& recording, Null<Stretches> null,
                                      std::vector<LineRung> ladder, const Monitor& monitor);

}  // namespace stipple
