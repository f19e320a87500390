#pragma once

#include <vector>

#include "core/estimators/kernel/kernel.h"
#include "geometry/network/places.h"

namespace stipple {

/// The baseline λ₀ is the intensity that the null expects. It runs along the edges in proportion to their exposure, and
/// may also have masses on the nodes.
struct Baseline {
  double per_exposure = 0;       ///< An edge's intensity is this times its exposure.
  std::vector<double> on_nodes;  ///< This has a mass for each node, or is empty if there are none.
};

/// These are sums about one place, where k is the kernel of the shortest distance from that place. The integrals run
/// over the whole network. The intensity with the correction at each location is count/mass.
struct KernelSums {
  double count = 0;     ///< This is Σ wᵢ k(xᵢ) over the events.
  double mass = 0;      ///< This is ∫ k. It is 1 on an endless line, less near a free end, and more near a junction.
  double expected = 0;  ///< This is ∫ k λ₀.
  double variance = 0;  ///< This is ∫ k² λ₀.
};

/// Returns the sums at each of `at`, in its sorted order. Without a baseline, `expected` and `variance` are 0, and the
/// mass is left at 0 wherever the count is 0.
///
/// The sums are exact out to the kernel's reach. Each edge in reach is two runs of rising distance, over which the
/// kernel and its square have closed integrals. So a place costs as much as there are edges and events in its reach.
std::vector<KernelSums> kernel_sums(const Network& network, const Smoother& smoother, const Places& events,
                                    const Places& at, const Baseline* baseline, Monitor& monitor);

/// Returns the events with each weight divided by the mass of the event's own kernel. Their KernelSums::count then
/// integrates over the network to the original total weight.
Places keeping_mass(const Network& network, const Smoother& smoother, Places events, Monitor& monitor);

}  // namespace stipple
