#pragma once

#include <cstddef>
#include <vector>

#include "geometry/base/interpolation.h"
#include "geometry/base/monitor.h"
#include "geometry/plane/window.h"

namespace stipple {

/// This holds a window's set covariance as a share of its area, γ/a, at the distances 0, step, 2·step and so on, along
/// the directions 0, π/directions and so on up to π.
struct CovarianceTable {
  double step = 0;
  std::size_t directions = 0;
  std::vector<double> mean;  ///< This is the mean over all directions at each distance.
  /// This has one row as long as `mean` for each direction, including π. It is empty unless it was asked for.
  std::vector<float> rows;
};

/// Tabulates the covariance out to a positive `reach`, with rows only if `by_direction`.
///
/// Each direction is one exact sweep. Their number is doubled until the new ones hold no surprise, and the table agrees
/// with GEOS overlay at trial shifts, both to a relative 1e-4. If the table reaches its greatest size first, this
/// warns, or throws DataError if GEOS is over 1% beyond the nodes around a trial.
CovarianceTable tabulate_covariance(const Window& window, double reach, bool by_direction, Monitor& monitor);

}  // namespace stipple
