#pragma once

#include <vector>

#include "core/estimators/kernel/kernel.h"
#include "geometry/network/places.h"

namespace stipple {

/// An intensity along the lines in proportion to their exposure, with masses on the nodes.
struct Baseline {
  double per_exposure = 0;
  std::vector<double> on_nodes;  ///< Empty if there are none.
};

/// At a place u, with k the kernel of the shortest distance from it.
struct KernelSums {
  double count = 0;     ///< Σ w k(xᵢ)
  double mass = 0;      ///< ∫ k
  double expected = 0;  ///< ∫ k λ₀
  double variance = 0;  ///< ∫ k² λ₀
};

/// Exact sums at each of `at`, in its sorted order. Without a baseline the last two are 0, and so is the mass where the
/// count is.
std::vector<KernelSums> kernel_sums(const Network& network, const Smoother& smoother, const Places& events,
                                    const Places& at, const Baseline* baseline, Monitor& monitor);

/// The events with each weight divided by the mass of its kernel, so that their count adds up to their weight.
Places keeping_mass(const Network& network, const Smoother& smoother, Places events, Monitor& monitor);

}  // namespace stipple
