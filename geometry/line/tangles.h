#pragma once

#include "geometry/base/primitives.h"

namespace stipple {

/// The length that a line spends in going to and fro over one spot, as the track of a GPS receiver at rest does.
///
/// A tangle is a run of at least eight segments that stays within `reach` of its first vertex, crosses itself, and is
/// over three times as long as it is wide. Zigzags, switchbacks and meanders do not cross themselves, and are none.
double tangled_length(const Path& line, double reach);

}  // namespace stipple
