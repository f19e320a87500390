#pragma once

#include <vector>

#include "geometry/plane/grid.h"
#include "geometry/plane/overlay.h"

namespace stipple {

/// Returns the region that some cells cover, with its corners cut. The cells are in rising order, and none is on the
/// grid's rim. The outline runs halfway to the centre of each other cell, or all the way if that is not `is_ground`. So
/// the regions of different cells meet only there.
Region outline_of(const std::vector<std::size_t>& patch, const Grid& grid, const std::vector<bool>& is_ground);

}  // namespace stipple
