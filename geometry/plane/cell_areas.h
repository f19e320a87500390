#pragma once

#include <vector>

#include "geometry/plane/grid.h"
#include "geometry/plane/window.h"

namespace stipple {

/// Returns the area of the window in each cell of a grid that covers it, exact but for rounding.
///
/// The edges are cut where they cross the grid's lines. Each piece adds or takes away the ground to its east, which a
/// running sum along each row then gathers.
std::vector<double> cell_areas(const Window& window, const Grid& grid);

}  // namespace stipple
