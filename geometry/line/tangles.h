#pragma once

#include "geometry/base/primitives.h"

namespace stipple {

/// Returns the length that a line spends in going to and fro over one spot, as the track of a GPS receiver at rest
/// does.
///
/// A tangle is a run of at least four segments that stays within `reach` of its first vertex, crosses itself, and is
/// longer for its width than a round loop is. Zigzags, switchbacks and meanders do not cross themselves, and are none.
/// A line that crosses itself and turns sharply back at many vertices jitters all along, and those detours count
/// instead if they are longer.
double tangled_length(const Path& line, double reach);

}  // namespace stipple
