#pragma once

#include <vector>

#include "core/inference/line/excess_profile.h"
#include "core/inference/monte_carlo.h"

namespace stipple {

/// A bandwidth at which hotspots are sought, with the pieces of each stretch.
struct Scan {
  Smoother smoother;
  std::vector<Pieces> pieces;
};

/// Bandwidths that halve from half the typical stretch, or from `greatest`, to a quarter of the events' spacing. They
/// depend on the number of events but not on their pattern.
std::vector<Scan> bandwidth_ladder(const Stretches& stretches, const LineRecording& recording, Kernel kernel,
                                   std::optional<double> greatest);

/// An unbroken run of pieces whose excess passes the critical value.
struct Hotspot {
  std::size_t stretch = 0;
  Interval span;  ///< From the start of the stretch.
  double bandwidth = 0;
  double peak = 0;  ///< Of the intensity at that bandwidth.
  double z = 0;     ///< The greatest.
  double p_value = 1;
};

struct HotspotTest {
  double p_value = 1;
  double critical = 0;            ///< Of |z|.
  std::vector<Hotspot> hotspots;  ///< The greatest z first. None overlap.
};

/// Tests the greatest |z| over all stretches and all scans. A simulation keeps only its own greatest, so memory does
/// not grow with their number.
///
/// The first scan is the profile that is shown. Where hotspots overlap, its own gives way only to a stronger one of at
/// most half its bandwidth.
HotspotTest find_hotspots(const Stretches& stretches, const LineRecording& recording, const Null<Stretches>& null,
                          const std::vector<Scan>& scans, const Testing& testing, Monitor& monitor);

}  // namespace stipple
