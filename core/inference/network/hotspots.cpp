#include "core/inference/network/hotspots.h"

#include <map>

#include "core/inference/excess.h"
#include "core/inference/network/scan.h"
#include "core/inference/nulls/network_nulls.h"
#include "geometry/base/disjoint_sets.h"

namespace stipple {
namespace {

/// Calls f(cell, node's site) for the cell at each end of each edge.
template <class F>
void for_each_end(const Network& network, const Places& cells, F f) {
  for (std::size_t edge = 0; edge < network.edges().size(); ++edge) {
    f(cells.first[edge], cells.size() + network.edges()[edge].from);
    f(cells.first[edge + 1] - 1, cells.size() + network.edges()[edge].to);
  }
}

void add_cell(const Places& cells, std::size_t cell, NetworkHotspot& hotspot) {
  const auto [edge, middle] = cells.places[cell];
  const double length = cells.weights[cell];
  if (hotspot.parts.empty() || hotspot.parts.back().first != edge || hotspot.parts.back().second.to < middle - length)
    hotspot.parts.emplace_back(edge, Interval{middle - length / 2, 0});
  hotspot.parts.back().second.to = middle + length / 2;
  hotspot.length += length;
}

std::vector<NetworkHotspot> hotspots_of(const Network& network, const NetworkScan& scan, const Places& events,
                                        double critical) {
  const Places& cells = scan.cells();
  const std::vector<double> counts = scan.counts(events);
  std::vector<double> z(counts.size());
  for (std::size_t site = 0; site < z.size(); ++site) z[site] = scan.excess(site, counts[site]);

  // A hot junction brings in the cells around it, and a hot cell the node at its end.
  std::vector<bool> hot(z.size());
  for (std::size_t site = 0; site < z.size(); ++site) hot[site] = exceeds(z[site], critical);
  for_each_end(network, cells, [&](std::size_t cell, std::size_t node) { hot[cell] = hot[cell] || hot[node]; });
  DisjointSets connected(z.size());
  for_each_end(network, cells, [&](std::size_t cell, std::size_t node) {
    if (!hot[cell]) return;
    hot[node] = true;
    connected.merge(cell, node);
  });
  for (std::size_t cell = 1; cell < cells.size(); ++cell) {
    if (hot[cell] && hot[cell - 1] && cells.places[cell].edge == cells.places[cell - 1].edge)
      connected.merge(cell, cell - 1);
  }

  const std::vector<std::size_t> labels = connected.labels();
  std::map<std::size_t, NetworkHotspot> found;
  for (std::size_t site = 0; site < z.size(); ++site) {
    if (!hot[site]) continue;
    NetworkHotspot& hotspot = found[labels[site]];
    if (site < cells.size()) add_cell(cells, site, hotspot);
    hotspot.bandwidth = scan.bandwidth();
    hotspot.expected += scan.share(site);
    hotspot.peak = std::max(hotspot.peak, scan.intensity(site, counts[site]));
    if (z[site] <= hotspot.z) continue;
    hotspot.z = z[site];
    hotspot.top = site < cells.size() ? cells.places[site] : network.place_of(network.exits(site - cells.size())[0]);
  }
  for (std::size_t i = 0; i < events.size(); ++i) {
    const std::size_t site = scan.site_of(events.places[i]);
    if (!hot[site]) continue;
    ++found[labels[site]].events;
    found[labels[site]].weight += events.weights[i];
  }
  std::vector<NetworkHotspot> hotspots;
  hotspots.reserve(found.size());
  for (auto& entry : found) hotspots.push_back(std::move(entry.second));
  return hotspots;
}

/// Adds the hotspot's parts to those that are taken, unless one is already.
bool claim(const NetworkHotspot& hotspot, std::multimap<std::size_t, Interval>& taken) {
  for (const auto& [edge, part] : hotspot.parts) {
    for (auto [other, past] = taken.equal_range(edge); other != past; ++other) {
      if (other->second.from <= widened(part.to) && part.from <= widened(other->second.to)) return false;
    }
  }
  taken.insert(hotspot.parts.begin(), hotspot.parts.end());
  return true;
}

}  // namespace

NetworkHotspots NetworkHotspots::find(const NetworkRecording& recording, const Places& events,
                                      const std::vector<Smoother>& smoothers, const Testing& testing,
                                      Monitor& monitor) {
  std::vector<NetworkScan> scans;
  scans.reserve(smoothers.size());
  for (const Smoother& smoother : smoothers) scans.emplace_back(recording, smoother, monitor);
  const auto greatest = [&](const Places& pattern) {
    double z = 0;
    for (const NetworkScan& scan : scans) z = scan.greatest(pattern, z);
    return z;
  };
  const Maxima maxima(simulate(EventsOnNetwork(recording), testing, "simulations", monitor,
                               [&](const NetworkSample& sample, Monitor&) { return greatest(sample.first); }));

  std::vector<NetworkHotspot> candidates;
  for (const NetworkScan& scan : scans) {
    for (NetworkHotspot& hotspot : hotspots_of(recording.network(), scan, events, maxima.critical(testing.alpha)))
      candidates.push_back(std::move(hotspot));
  }
  const auto stronger = [](const NetworkHotspot& a, const NetworkHotspot& b) { return a.z > b.z; };
  const auto of_first = [&](const NetworkHotspot& hotspot) { return hotspot.bandwidth == smoothers[0].bandwidth; };
  std::stable_sort(std::partition_point(candidates.begin(), candidates.end(), of_first), candidates.end(), stronger);
  NetworkHotspots test{maxima.p_value(greatest(events)), {}};
  std::multimap<std::size_t, Interval> taken;
  for (NetworkHotspot& hotspot : candidates) {
    hotspot.p_value = maxima.p_value(hotspot.z);
    if (claim(hotspot, taken)) test.hotspots.push_back(std::move(hotspot));
  }
  std::stable_sort(test.hotspots.begin(), test.hotspots.end(), stronger);
  return test;
}

}  // namespace stipple
