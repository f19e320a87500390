#include "core/estimators/network/network_bandwidth.h"

#include <cassert>

#include "core/estimators/network/network_intensity.h"

namespace stipple {
namespace {

/// Merges each run of events within `width` on one edge into one event at their centre of weight. `group` receives, for
/// each event, the index of the one that it went into.
Places gather(const Network& network, const Places& events, double width, std::vector<std::size_t>& group) {
  std::vector<Place> centres;
  std::vector<double> weights;
  for (std::size_t i = 0, first = 0; i < events.size(); ++i) {
    const Place place = events.places[i];
    if (i == 0 || place.edge != events.places[first].edge || place.offset - events.places[first].offset > width) {
      first = i;
      centres.push_back(place);
      weights.push_back(0);
    }
    weights.back() += events.weights[i];
    if (weights.back() > 0)
      centres.back().offset += (place.offset - centres.back().offset) * events.weights[i] / weights.back();
    group.push_back(centres.size() - 1);
  }
  return Places::of(network, centres, weights);
}

double criterion_at(const Network& network, const Places& events, double radius, CrossValidation method,
                    Monitor& monitor) {
  // An event with no neighbour in reach would make the likelihood zero, whatever the others say.
  constexpr double kLeastShare = 1e-3;
  const bool squares = method == CrossValidation::LeastSquares;
  const Smoother smoother{Kernel::Quartic, radius};
  std::vector<std::size_t> group;
  const Places gathered = gather(network, events, radius / 32, group);

  // The first term is an integral over the network.
  const Places cells = cell_middles(network, radius / 3);
  const std::vector<KernelSums> on_cells = kernel_sums(network, smoother, gathered, cells, nullptr, monitor);
  double value = 0;
  for (std::size_t cell = 0; cell < cells.size(); ++cell) {
    const double intensity = on_cells[cell].count > 0 ? on_cells[cell].count / on_cells[cell].mass : 0;
    value += cells.weights[cell] * (squares ? square(intensity) : intensity);
  }

  // The second is a sum over the events, each without its own kernel.
  const std::vector<KernelSums> on_events = kernel_sums(network, smoother, gathered, gathered, nullptr, monitor);
  const double least = kLeastShare * events.total() / network.length();
  for (std::size_t i = 0; i < events.size(); ++i) {
    const KernelSums& sums = on_events[group[i]];
    const double weight = events.weights[i];
    if (!(weight > 0)) continue;
    const double others = std::max(0.0, sums.count - weight * smoother.density(0)) / sums.mass;
    value -= weight * (squares ? 2 * others : std::log(others + least));
  }
  return value;
}

}  // namespace

Interval radii_to_search(const Network& network, std::size_t events) {
  constexpr double kMostEdgePairs = 1e7;
  constexpr double kLeastEdges = 100;
  constexpr double kMostKernels = 3e5;  // End to end along the network.
  const double most_edges = std::max(kLeastEdges, kMostEdgePairs / static_cast<double>(network.edges().size()));
  const double greatest = radius_holding(network, most_edges, network.extent() / 4);
  const double spacing = network.length() / static_cast<double>(events);
  const double least = std::max(std::min(spacing, greatest) / 16, network.length() / kMostKernels);
  return {least, std::max(greatest, 4 * least)};
}

double like_quartic(Kernel kernel, double radius) {
  return Smoother{Kernel::Quartic, radius}.sd() / Smoother{kernel, 1}.sd();
}

Places merge_repeats(const Network& network, const Places& events) {
  std::vector<Place> places = events.places;
  for (Place& place : places) {
    const Network::Edge& edge = network.edges()[place.edge];
    if (place.offset == 0 || place.offset == edge.length)
      place = network.place_of(network.exits(place.offset == 0 ? edge.from : edge.to)[0]);
  }
  std::vector<std::size_t> group;
  return gather(network, Places::of(network, places, events.weights), network.tolerance(), group);
}

NetworkCriterion NetworkCriterion::of(const Network& network, const Places& events, Interval radii, Kernel kernel,
                                      CrossValidation method, Monitor& monitor) {
  assert(radii.from > 0 && radii.to >= radii.from);
  const auto rungs = static_cast<std::size_t>(2 * std::log2(widened(radii.to) / radii.from)) + 1;
  NetworkCriterion criterion;
  Progress progress(monitor, "bandwidth", rungs);
  Muted quiet(&monitor);
  for (std::size_t below = rungs; below-- > 0;) {
    const double radius = radii.to / std::exp2(static_cast<double>(below) / 2);
    criterion.bandwidths.push_back(like_quartic(kernel, radius));
    criterion.values.push_back(criterion_at(network, events, radius, method, quiet));
    progress.advance();
  }

  // Refine the lowest rung by a parabola through it and its neighbours.
  const std::vector<double>& m = criterion.values;
  const std::size_t i = criterion.lowest = static_cast<std::size_t>(std::min_element(m.begin(), m.end()) - m.begin());
  const double bend = i > 0 && i + 1 < rungs ? m[i - 1] - 2 * m[i] + m[i + 1] : 0;
  criterion.best = criterion.bandwidths[i] * (bend > 0 ? std::exp2((m[i - 1] - m[i + 1]) / bend / 4) : 1);
  return criterion;
}

}  // namespace stipple
