#pragma once

#include <vector>

#include "geometry/plane/grid.h"
#include "geometry/plane/overlay.h"

namespace stipple {

/// Returns the patches of cells whose values exceed `level`, as indices into `values`, which has one value for each
/// cell. Cells that touch by a side or a corner are in one patch. No cell on the grid's rim may exceed the level.
std::vector<std::vector<std::size_t>> patches_above(const Grid& grid, const std::vector<double>& values, double level);

/// Returns the region that one of those patches covers. Its outline runs where the values, as straight lines between
/// the cells' centres, meet the level. But it runs at least halfway to the next centre, and all the way to one whose
/// value is null.
Region outline_of(const std::vector<std::size_t>& patch, const Grid& grid, const std::vector<double>& values,
                  double level);

}  // namespace stipple
