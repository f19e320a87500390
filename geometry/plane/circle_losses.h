#pragma once

#include <vector>

#include "geometry/base/monitor.h"
#include "geometry/plane/window.h"

namespace stipple {

/// Shapes with circular symmetry, such as discs and rings, each as a weighted mean of circles.
struct CircleMixtures {
  std::vector<double> radii;                 ///< Rising.
  std::vector<std::vector<double>> weights;  ///< For each shape, of the first radii. They add up to 1.
};

struct Moments {
  double mean = 0;
  double variance = 0;
  double places = 0;  ///< That they were taken over.
};

/// For each shape, the share of it that lies outside the window, over all centres in the window. The centres are a
/// fixed lattice, with about `near_boundary` of them in reach of the boundary.
std::vector<Moments> circle_losses(const Window& window, const CircleMixtures& shapes, double near_boundary,
                                   Monitor& monitor);

}  // namespace stipple
