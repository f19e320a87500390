#pragma once

#include "core/inference/scanner.h"

namespace stipple {

/// The empty patches together.
struct Emptiness {
  double share = 0;      ///< The null puts this share of the weight on them.
  double ratio = kNull;  ///< Their rate is this share of that of all other ground.
};

/// Finds the hotspots, in the order of HotspotTest::hotspots and without their p-values. `z` is the events' own excess
/// at each rung.
///
/// The search goes in rounds, after Zhang, Assunção and Kulldorff (2010). In each, the patches whose |z| is above the
/// critical value take their ground, the strongest first whatever its bandwidth. A patch that meets ground taken in the
/// same round waits for the next, and so do all that are weaker than one of the other sign. Then z is computed again
/// without the ground and the events that were taken, against the level of the rest. So a strong hotspot hides no weak
/// one, and a lake makes no hotspots of its shores. Empty patches are taken out, and only summed up.
///
/// A later patch that lies mostly on an earlier hotspot is its flank, and joins it. One that is far larger becomes its
/// parent. When nothing is left, those that touch and are about as dense are joined. Then the same search runs inside
/// the core of each hotspot, against that core's own level, and finds its children.
///
/// Every round keeps the critical value of the whole window, although it looks at less ground.
std::pair<std::vector<Hotspot>, Emptiness> step_down(Scanner& scanner, std::vector<std::vector<double>> z,
                                                     double critical, Monitor& monitor);

}  // namespace stipple
