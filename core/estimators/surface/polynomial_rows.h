#pragma once

#include <span>

#include "core/estimators/kernel/kernel.h"
#include "geometry/index/point_strips.h"
#include "geometry/plane/grid.h"

namespace stipple {

/// Writes the sum of a kernel, which must not be Gaussian, at each cell's centre. `out` must have one value for each
/// cell.
///
/// Along a row, each point adds one polynomial to one run of cells. Its coefficients are added to running sums where
/// the run starts, and taken off where it ends, so a point costs two updates per row, however many cells the run has.
///
/// The sums lose digits as (grid width / bandwidth)⁴: keep the grid within about a hundred bandwidths.
void sum_polynomial_rows(const PointStrips& points, const Smoother& smoother, const Grid& grid, std::span<double> out);

}  // namespace stipple
