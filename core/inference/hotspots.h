#pragma once

// The one test for hotspots, in a window, along transects and on networks.
//
// A simulation keeps only its greatest |z| over all cells and rungs, so the p-values allow for the whole search, and
// memory does not grow with the number of simulations. If the data's greatest |z| is significant, step_down() finds the
// hotspots.

#include "core/inference/step_down.h"
#include "core/inference/verdict.h"

namespace stipple {

struct HotspotTest {
  Judgement judgement;  ///< It is "clustered" if any place is denser or emptier than chance. Its z is the farthest out.
  double critical = 0;  ///< A greater |z| than this is significant.
  Interval bandwidths;  ///< The search ran from the least of these to the greatest.
  /// Those that lie in no other come first, then their children, and so on. Among each, those that stand out from the
  /// null itself lead, and otherwise the strongest.
  std::vector<Hotspot> hotspots;
  std::size_t shown = 0;  ///< At this rung |z| is greatest.
  std::vector<double> z;  ///< This is the excess in the cells of that rung.
  Position extreme;       ///< Here that is farthest from zero.
  Emptiness emptiness{};
};

using ByChance = std::function<double(Random&, Monitor&)>;
/// Simulates, and may stop after a fifth, which it says and notes in the plan. It stops if the data is beyond all those
/// patterns by half again, or if so many of them are beyond the data that the rest could not make it significant.
std::vector<double> maxima_until_settled(const ByChance& greatest, double observed, Testing& testing, Monitor& monitor);

/// The scanner must have a rung, and the test enough simulations for its level. A large search stops once it is
/// settled.
HotspotTest find_hotspots(Scanner& scanner, Testing testing, Monitor& monitor);

}  // namespace stipple
