#pragma once

#include <span>

#include "core/estimators/kernel/kernel.h"
#include "geometry/index/point_strips.h"
#include "geometry/plane/grid.h"

namespace stipple {

/// Writes the sum of a polynomial kernel at each cell's centre. Along a row each point adds one polynomial to one run
/// of cells, so it costs two updates of running sums per row, however wide the kernel.
///
/// The sums lose digits as (grid width / bandwidth)⁴: keep the grid within about a hundred bandwidths.
void sum_polynomial_rows(const PointStrips& points, const Smoother& smoother, const Grid& grid, std::span<double> out);

}  // namespace stipple
