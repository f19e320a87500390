#pragma once

// What events on a network are tested against. The network must outlive each null.

#include "core/inference/network/recording.h"
#include "core/inference/null.h"

namespace stipple {

/// Draws independent events in proportion to the exposure, with as many on junctions as the data has. Those on
/// junctions and those between them each keep their own weights, in random order. They are rounded as the data was.
Null<NetworkSample> scattered_events(const NetworkRecording& recording);

/// Deals two types out again among the places of both, without their weights.
Null<NetworkSample> random_labels(const Network& network, const Places& first, const Places& second);

}  // namespace stipple
