#pragma once

#include <vector>

#include "geometry/base/monitor.h"
#include "geometry/plane/window.h"

namespace stipple {

/// What the variance of Ripley's estimator needs of a window. For a place x and a distance r, let H be the mean over
/// all directions of the edge weight of x and its partner, counting 0 where that is outside.
class RipleyMoments {
 public:
  /// They are taken at a few distances up to `greatest`, on a fixed lattice of places, and are good to about 5%.
  RipleyMoments(const Window& window, double greatest, Monitor& monitor);

  /// The variance of H over the window. Its mean is 1.
  double variance(double r) const;
  /// The mean of H if the weights are squared.
  double mean_square(double r) const;

 private:
  double step_;
  std::vector<double> variances_{0};
  std::vector<double> mean_squares_{1};
};

}  // namespace stipple
