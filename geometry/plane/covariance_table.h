#pragma once

#include <cstddef>
#include <vector>

#include "geometry/base/interpolation.h"
#include "geometry/base/monitor.h"
#include "geometry/plane/window.h"

namespace stipple {

/// γ/a at distances 0, step, 2·step … along directions 0, π/directions … π.
struct CovarianceTable {
  double step = 0;
  std::size_t directions = 0;
  std::vector<double> mean;  ///< Over all directions, at each distance.
  std::vector<float> rows;   ///< One row like `mean` per direction; empty unless asked for.
};

/// Doubles the directions until the new ones hold no surprise and the table agrees with GEOS overlay at trial shifts.
CovarianceTable tabulate_covariance(const Window& window, double reach, bool by_direction, Monitor& monitor);

}  // namespace stipple
