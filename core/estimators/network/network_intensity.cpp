#include "core/estimators/network/network_intensity.h"

#include <cassert>

namespace stipple {
namespace {

void add_integrals(const Network& network, const Smoother& smoother, const Approach& way, const Baseline* baseline,
                   KernelSums& sums) {
  for (const Interval run : way.runs()) {
    if (!(run.from < smoother.reach() && run.to > run.from)) continue;
    const double mass = smoother.mass_below(run.to) - smoother.mass_below(run.from);
    sums.mass += mass;
    if (baseline == nullptr) continue;
    const double intensity = baseline->per_exposure * network.edges()[way.edge].exposure;
    sums.expected += intensity * mass;
    sums.variance += intensity * (smoother.squares_below(run.to) - smoother.squares_below(run.from));
  }
}

}  // namespace

std::vector<KernelSums> kernel_sums(const Network& network, const Smoother& smoother, const Places& events,
                                    const Places& at, const Baseline* baseline, Monitor& monitor) {
  assert(smoother.bandwidth > 0 && events.first.size() == network.edges().size() + 1);
  assert(baseline == nullptr || baseline->on_nodes.empty() || baseline->on_nodes.size() == network.nodes().size());
  const double radius = widened(smoother.reach());
  const double peak = smoother.density(0);
  const double per_square = 1 / square(smoother.bandwidth);
  const auto density = [&](double distance) { return peak * falloff(smoother.kernel, square(distance) * per_square); };

  std::vector<KernelSums> all(at.size());
  Progress progress(monitor, "intensity", at.size());
  for_each_place(network, at, radius, progress, [&](Reach& reach, std::size_t site) {
    const Place place = at.places[site];
    KernelSums sums;
    reach.visit(place, [&](const Approach& way) {
      events.along(way, place, radius,
                   [&](std::size_t i, double distance) { sums.count += events.weights[i] * density(distance); });
    });

    // With no event in reach and no baseline, nothing will be divided by the mass.
    if (baseline != nullptr || sums.count > 0)
      reach.visit(place, [&](const Approach& way) { add_integrals(network, smoother, way, baseline, sums); });
    if (baseline != nullptr && !baseline->on_nodes.empty()) {
      reach.visit_nodes(place, [&](std::size_t node, double distance) {
        const double height = density(distance);
        sums.expected += baseline->on_nodes[node] * height;
        sums.variance += baseline->on_nodes[node] * square(height);
      });
    }
    all[site] = sums;
  });
  return all;
}

Places keeping_mass(const Network& network, const Smoother& smoother, Places events, Monitor& monitor) {
  assert(smoother.bandwidth > 0);
  Progress progress(monitor, "edge correction", events.size());
  for_each_place(network, events, smoother.reach(), progress, [&](Reach& reach, std::size_t i) {
    KernelSums sums;
    reach.visit(events.places[i], [&](const Approach& way) { add_integrals(network, smoother, way, nullptr, sums); });
    events.weights[i] /= sums.mass;
  });
  return events;
}

}  // namespace stipple
