#pragma once

#include <functional>
#include <vector>

#include "core/estimators/kernel/kernel.h"
#include "geometry/base/monitor.h"
#include "geometry/plane/window.h"

namespace stipple {

/// This is the kernel k(t − |y|) that the pair correlation function lays about each point, which is a ring of radius t.
struct RingKernel {
  Smoother smoother;
  bool reflect = true;  ///< If true, k(t − d) − k(t + d) stands for k(t − d), which removes the pole of g at 0.

  /// Calls add(r, kernel at r, 2πr·dr) at the nodes of a quadrature over the ring.
  void integrate(double t, const std::function<void(double, double, double)>& add) const;
};

/// Let H(x) be the mass inside the window of the ring about x. This returns the variance of H over the window, for a
/// ring at each of the rising distances, of which there must be one. It is taken for 49 rings on a fixed lattice of
/// places and interpolated between them, and is good to about 2%.
std::vector<double> ring_mass_variance(const Window& window, const RingKernel& ring,
                                       const std::vector<double>& distances, Monitor& monitor);

}  // namespace stipple
