#pragma once

// What events on transects are tested against. Each null keeps its own copy of what it needs.

#include "core/inference/line/recording.h"
#include "core/inference/null.h"

namespace stipple {

/// Spreads the weight over all the stretches together, in proportion to the exposure, in the way that suits the rows.
/// Events fall at random, each with one of the weights. The events that counts per interval add up to fall one by one.
/// Values per interval are shuffled, each as a multiple of what is expected at its interval.
Null<Stretches> scattered_events(const Stretches& stretches, const LineRecording& recording);

/// Puts as many random events on each stretch as it has, without weights. The stretches come in the recording's order,
/// and empty ones are left out.
Null<Stretches> events_within_stretches(const Stretches& stretches, const LineRecording& recording);

}  // namespace stipple
