#pragma once

#include <functional>
#include <vector>

#include "core/estimators/kernel/kernel.h"
#include "geometry/base/monitor.h"
#include "geometry/plane/window.h"

namespace stipple {

/// The kernel k(t − |y|) that the pair correlation function lays about each point: a ring of radius t.
struct RingKernel {
  Smoother smoother;
  bool reflect = true;  ///< Put k(t − d) − k(t + d) for k(t − d).

  /// Calls add(r, kernel at r, 2πr·dr) at the nodes of a quadrature over the ring.
  void integrate(double t, const std::function<void(double, double, double)>& add) const;
};

/// For each of the rising distances t, the variance over x in the window of H(x), the mass inside the window of the
/// ring about x. It is taken on a fixed lattice of places, and is good to about 2%.
std::vector<double> ring_mass_variance(const Window& window, const RingKernel& ring,
                                       const std::vector<double>& distances, Monitor& monitor);

}  // namespace stipple
