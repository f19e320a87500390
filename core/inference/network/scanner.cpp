#include "core/inference/network/scanner.h"

#include <map>
#include <set>

#include "core/inference/network/scan.h"
#include "core/inference/nulls/network_nulls.h"
#include "geometry/base/disjoint_sets.h"

namespace stipple {
namespace {

class NetworkScanner : public Scanner {
 public:
  NetworkScanner(const NetworkRecording& recording, const Places& events, const std::vector<Smoother>& smoothers,
                 Monitor& monitor)
      : network_(recording.network()), events_(events), null_(scattered_events(recording)), counts_(smoothers.size()) {
    for (const Smoother& smoother : smoothers) {
      rungs_.push_back({smoother.bandwidth, rungs_.empty()});
      scans_.emplace_back(recording, smoother, monitor);
    }
  }

  double greatest_by_chance(Random& random, Monitor& monitor) const override {
    const Places pattern = null_.draw(random, monitor).first;
    double z = 0;
    for (const NetworkScan& scan : scans_) z = scan.greatest(pattern, z);
    return z;
  }

  std::vector<double> excess(std::size_t rung, Monitor& /*monitor*/) override {
    std::vector<double> z = counts_[rung] = scans_[rung].counts(events_);
    for (std::size_t site = 0; site < z.size(); ++site) z[site] = scans_[rung].excess(site, z[site]);
    return z;
  }

  Position position_of(std::size_t rung, std::size_t site) const override {
    const Places& cells = scans_[rung].cells();
    return NetworkDomain::position_of(site < cells.size() ? cells.places[site]
                                                          : network_.place_of(network_.exits(site - cells.size())[0]));
  }

  std::vector<std::vector<std::size_t>> patches(std::size_t rung, const std::vector<double>& z,
                                                double critical) const override {
    const Places& cells = scans_[rung].cells();
    const auto for_each_end = [&](const auto& visit) {
      for (std::size_t edge = 0; edge < network_.edges().size(); ++edge) {
        visit(cells.first[edge], cells.size() + network_.edges()[edge].from);
        visit(cells.first[edge + 1] - 1, cells.size() + network_.edges()[edge].to);
      }
    };

    // A hot junction brings in the cells around it, and a hot cell the node at its end.
    std::vector<bool> hot(z.size());
    for (std::size_t site = 0; site < z.size(); ++site) hot[site] = exceeds(z[site], critical);
    for_each_end([&](std::size_t cell, std::size_t node) { hot[cell] = hot[cell] || hot[node]; });
    DisjointSets connected(z.size());
    for_each_end([&](std::size_t cell, std::size_t node) {
      hot[node] = hot[node] || hot[cell];
      if (hot[cell]) connected.merge(cell, node);
    });
    for (std::size_t cell = 1; cell < cells.size(); ++cell) {
      if (hot[cell] && hot[cell - 1] && cells.places[cell].edge == cells.places[cell - 1].edge)
        connected.merge(cell, cell - 1);
    }

    const std::vector<std::size_t> labels = connected.labels();
    std::map<std::size_t, std::size_t> numbers;
    std::vector<std::vector<std::size_t>> found;
    for (std::size_t site = 0; site < z.size(); ++site) {
      if (hot[site] && numbers.emplace(labels[site], found.size()).second) found.emplace_back();
      if (hot[site]) found[numbers[labels[site]]].push_back(site);
    }
    return found;
  }

  Ground ground_of(const Patch& patch, const std::vector<double>& /*z*/, double /*critical*/) const override {
    const Places& cells = scans_[patch.rung].cells();
    Ground ground;
    auto& spans = ground.spans;
    for (const std::size_t cell : patch.cells) {
      if (cell >= cells.size()) break;
      const auto [edge, middle] = cells.places[cell];
      const double length = cells.weights[cell];
      if (spans.empty() || spans.back().first != edge || spans.back().second.to < middle - length)
        spans.emplace_back(edge, Interval{middle - length / 2, 0});
      spans.back().second.to = middle + length / 2;
    }
    return ground;
  }

  void measure(const Patch& patch, Hotspot& hotspot, Monitor& /*monitor*/) override {
    const NetworkScan& scan = scans_[patch.rung];
    std::set<std::size_t> edges;
    for (const std::size_t site : patch.cells) {
      hotspot.expected += scan.share(site);
      hotspot.peak = std::max(hotspot.peak, scan.intensity(site, counts_[patch.rung][site]));
      edges.insert(position_of(patch.rung, site).part);
      // An event at a junction may be held on any of its edges.
      if (site < scan.cells().size()) continue;
      for (const Network::Exit& exit : network_.exits(site - scan.cells().size())) edges.insert(exit.edge);
    }
    for (const std::size_t edge : edges) {
      for (std::size_t i = events_.first[edge]; i < events_.first[edge + 1]; ++i) {
        if (!std::binary_search(patch.cells.begin(), patch.cells.end(), scan.site_of(events_.places[i]))) continue;
        ++hotspot.events;
        hotspot.weight += events_.weights[i];
      }
    }
  }

 private:
  const Network& network_;
  const Places& events_;
  Null<NetworkSample> null_;
  std::vector<NetworkScan> scans_;
  std::vector<std::vector<double>> counts_;  ///< These are the events' own kernel sums at each rung.
};

}  // namespace

std::unique_ptr<Scanner> network_scanner(const NetworkRecording& recording, const Places& events,
                                         const std::vector<Smoother>& smoothers, Monitor& monitor) {
  return std::make_unique<NetworkScanner>(recording, events, smoothers, monitor);
}

}  // namespace stipple
