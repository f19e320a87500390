#pragma once

#include <vector>

#include "geometry/base/monitor.h"
#include "geometry/plane/window.h"

namespace stipple {

/// This describes shapes with circular symmetry, such as discs and rings, each as a weighted mean of the same circles.
struct CircleMixtures {
  std::vector<double> radii;  ///< The circles' radii are in rising order.
  /// Each shape has a weight for each of the first so many circles, and its weights add up to 1.
  std::vector<std::vector<double>> weights;
};

struct Moments {
  double mean = 0;
  double variance = 0;
  double places = 0;  ///< The mean and the variance were taken over this many places.
};

/// Returns, for each shape, the mean and variance of the share of it that lies outside the window when its centre is
/// uniform in the window. The centres are a fixed lattice of at most 100,000 places, with about `near_boundary` of them
/// in reach of the boundary. There must be at least one radius.
std::vector<Moments> circle_losses(const Window& window, const CircleMixtures& shapes, double near_boundary,
                                   Monitor& monitor);

}  // namespace stipple
