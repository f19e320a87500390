#pragma once

#include <vector>

#include "geometry/plane/grid.h"
#include "geometry/plane/overlay.h"

namespace stipple {

/// The sets of cells above `level` that touch by a side or a corner. No such cell may lie on the grid's rim.
std::vector<std::vector<std::size_t>> patches_above(const Grid& grid, const std::vector<double>& values, double level);

/// The area of one patch. Its outline runs where the values, as straight lines between the cells' centres, meet the
/// level; but at least halfway to the next centre, and all the way to one that is null.
Region outline_of(const std::vector<std::size_t>& patch, const Grid& grid, const std::vector<double>& values,
                  double level);

}  // namespace stipple
