#pragma once

#include <vector>

#include "geometry/base/monitor.h"
#include "geometry/plane/window.h"

namespace stipple {

/// Holds what the variance of Ripley's estimator needs to know of a window. For a place x and a distance r, let H be
/// the mean over all directions of the edge weight of x and its partner at that distance, counting 0 where the partner
/// is outside.
class RipleyMoments {
 public:
  /// The moments are taken at eight distances up to a positive `greatest`, on a fixed lattice of places, and
  /// interpolated between those. They are good to about 5%.
  RipleyMoments(const Window& window, double greatest, Monitor& monitor);

  /// Returns the variance of H over the window. The mean of H is 1.
  double variance(double r) const;
  /// Returns what the mean of H would be if the edge weights were squared.
  double mean_square(double r) const;

 private:
  double step_;
  std::vector<double> variances_{0};
  std::vector<double> mean_squares_{1};
};

}  // namespace stipple
