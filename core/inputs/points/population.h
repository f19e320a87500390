#pragma once

#include "core/inference/plane/rounding.h"
#include "core/inputs/points/mapped_points.h"
#include "core/inputs/points/zones.h"

namespace stipple {

/// Makes the zones that have people the plot's blocks, and a point in each its second type, with those people as its
/// weight. A zone that the window cuts keeps their share by area. Cases in no such block are dropped, with a warning.
/// Throws DataError if that is most of them.
void add_blocks(Zones zones, const NamedValue& field, const Frame& frame, Plot& plot, Monitor& monitor);

/// Rounding moves cases across the borders of blocks. This moves the people alike, as if they were evenly spread in
/// each.
void round_population(Rounding grid, Plot& plot);

/// Returns the cases, each moved to the point of the second type that stands for its ground: that of its block, or
/// without blocks the nearest.
Pattern moved_to_blocks(const Plot& plot);

}  // namespace stipple
