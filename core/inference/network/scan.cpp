#include "core/inference/network/scan.h"

#include <atomic>

#include "geometry/base/error.h"

namespace stipple {
namespace {

constexpr double kMostSites = 1e7;
constexpr std::size_t kMostNeighbours = 200'000'000;

double step_for(const Network& network, const Smoother& smoother) {
  const double step = smoother.sd() / 1.5;
  if (network.length() / step <= kMostSites) return step;
  throw DataError("a bandwidth of {:.4g} is too small to test a network of length {:.4g}; the limit is {:.4g}",
                  smoother.bandwidth, network.length(), smoother.bandwidth * network.length() / step / kMostSites);
}

}  // namespace

NetworkScan::NetworkScan(const NetworkRecording& recording, const Smoother& smoother, Monitor& monitor)
    : recording_(recording),
      cells_(cell_middles(recording.network(), step_for(recording.network(), smoother))),
      neighbours_(cells_.size() + recording.network().nodes().size()),
      sums_(neighbours_.size()) {
  const Network& network = recording.network();
  const double radius = smoother.gaussian() ? 4 * smoother.bandwidth : smoother.bandwidth;
  const bool with_junctions = !recording.at_junctions().empty();
  std::vector<Place> places = cells_.places;
  for (std::size_t node = 0; with_junctions && node < network.nodes().size(); ++node)
    places.push_back(network.place_of(network.exits(node)[0]));
  const auto is_used = [&](std::size_t site) {
    return site < cells_.size() || network.is_junction(site - cells_.size());
  };
  const Places sites = Places::of(network, places);

  std::atomic<std::size_t> kept = 0;
  Progress progress(monitor, "preparing the test", sites.size());
  for_each_place(network, sites, radius, progress, [&](Reach& reach, std::size_t i) {
    const std::size_t site = sites.sources[i];
    if (!is_used(site)) return;
    std::vector<Neighbour>& own = neighbours_[site];
    reach.visit(sites.places[i], [&](const Approach& way) {
      sites.along(way, sites.places[i], radius, [&](std::size_t j, double distance) {
        const std::size_t other = sites.sources[j];
        if (!is_used(other)) return;
        const double height = own.emplace_back(Neighbour{static_cast<std::uint32_t>(other),
                                                         static_cast<float>(smoother.density(distance))})
                                  .height;
        sums_[site].mass += other < cells_.size() ? height * cells_.weights[other] : 0;
        sums_[site].expected += height * share(other);
        sums_[site].variance += square(height) * share(other);
      });
    });
    own.shrink_to_fit();
    kept += own.size();
    if (kept > kMostNeighbours)
      throw DataError(
          "a bandwidth of {:.4g} reaches over too many lines to be tested; choose a smaller one, or a part of the "
          "network",
          smoother.bandwidth);
  });
}

std::size_t NetworkScan::site_of(Place place) const {
  const auto junction = recording_.junction_at(place);
  return junction ? cells_.size() + *junction : cell_of(place);
}

double NetworkScan::share(std::size_t site) const {
  const Baseline& baseline = recording_.baseline();
  if (site >= cells_.size()) return baseline.on_nodes.empty() ? 0 : baseline.on_nodes[site - cells_.size()];
  return baseline.per_exposure * recording_.network().edges()[cells_.places[site].edge].exposure * cells_.weights[site];
}

std::vector<double> NetworkScan::counts(const Places& events) const {
  std::vector<double> counts(neighbours_.size());
  std::size_t site = 0;
  double weight = 0;
  const auto spread = [&] {
    for (const Neighbour& neighbour : neighbours_[site]) counts[neighbour.site] += weight * neighbour.height;
  };
  for (std::size_t i = 0; i < events.size(); ++i) {
    if (const std::size_t next = site_of(events.places[i]); next != site) {
      spread();
      site = next;
      weight = 0;
    }
    weight += events.weights[i];
  }
  spread();
  return counts;
}

std::vector<double> NetworkScan::excess_of(const std::vector<Tally>& sites) const {
  std::vector<Tally> sums(sites.size());
  for (std::size_t site = 0; site < sites.size(); ++site) {
    if (sites[site].is_empty()) continue;
    for (const Neighbour& neighbour : neighbours_[site]) sums[neighbour.site].add(sites[site], neighbour.height);
  }
  std::vector<double> z(sums.size());
  std::transform(sums.begin(), sums.end(), z.begin(), std::mem_fn(&Tally::excess));
  return z;
}

double NetworkScan::greatest(const Places& events, double least) const {
  const std::vector<double> sums = counts(events);
  for (std::size_t site = 0; site < sums.size(); ++site) {
    // z² is at most the squared gap in standard deviations, or below the mean twice that.
    const double gap = sums[site] - sums_[site].expected;
    if ((gap < 0 ? 2 : 1) * square(gap) > square(least) * sums_[site].variance * recording_.dispersion())
      least = std::max(least, std::abs(excess(site, sums[site])));
  }
  return least;
}

}  // namespace stipple
