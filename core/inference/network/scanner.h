#pragma once

#include "core/inference/hotspots.h"
#include "core/inference/network/recording.h"

namespace stipple {

/// Scans a network against independent events. Its cells are the sites of a NetworkScan, and the smoothers
/// are in falling order. The recording and the events must outlive it. Throws DataError if a kernel would not fit in
/// memory.
std::unique_ptr<Scanner> network_scanner(const NetworkRecording& recording, const Places& events,
                                         const std::vector<Smoother>& smoothers, Monitor& monitor);

}  // namespace stipple
