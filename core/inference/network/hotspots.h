#pragma once

#include <vector>

#include "core/estimators/kernel/kernel.h"
#include "core/inference/monte_carlo.h"
#include "core/inference/network/recording.h"

namespace stipple {

/// Connected lines whose excess passes the critical value.
struct NetworkHotspot {
  std::vector<std::pair<std::size_t, Interval>> parts;  ///< Of edges.
  Place top;                                            ///< Where z is greatest.
  std::size_t events = 0;
  double weight = 0;
  double expected = 0;
  double length = 0;
  double bandwidth = 0;
  double peak = 0;  ///< Of the intensity at that bandwidth.
  double z = 0;
  double p_value = 1;
};

struct NetworkHotspots {
  double p_value = 1;
  std::vector<NetworkHotspot> hotspots;  ///< The greatest z first. None overlap.

  /// Tests the greatest |z| over the network at all the smoothers. The hotspots are those of the first, and those of
  /// the others that overlap no earlier or stronger one.
  static NetworkHotspots find(const NetworkRecording& recording, const Places& events,
                              const std::vector<Smoother>& smoothers, const Testing& testing, Monitor& monitor);
};

}  // namespace stipple
