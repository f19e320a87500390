#include "core/inference/network/scanner.h"

#include "core/inference/network/scan.h"
#include "core/inference/nulls/network_nulls.h"
#include "geometry/base/interpolation.h"

namespace stipple {
namespace {

class NetworkScanner : public Scanner {
 public:
  NetworkScanner(const NetworkRecording& recording, const Places& events, const std::vector<Smoother>& smoothers,
                 Monitor& monitor)
      : network_(recording.network()), events_(events), null_(scattered_events(recording)), counts_(smoothers.size()) {
    for (const Smoother& smoother : smoothers) {
      bandwidths_.push_back(smoother.bandwidth);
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

  std::vector<Holding> lay_out_sites() override {
    std::vector<Holding> sites(node_site(network_.nodes().size()));
    for (std::size_t site = 0; site < sites.size(); ++site) sites[site].expected = finest().share(site);
    for (std::size_t i = 0; i < events_.size(); ++i)
      sites[finest().site_of(events_.places[i])].add_event(events_.weights[i]);
    return sites;
  }

  Position position_of_site(std::size_t site) const override { return position_of(scans_.size() - 1, site); }

  Sites neighbours(std::size_t site) const override {
    const Places& cells = finest().cells();
    Sites beside;
    if (site >= cells.size()) {
      for (const Network::Exit& exit : network_.exits(site - cells.size()))
        beside.push_back(finest().cell_of(network_.place_of(exit)));
      return beside;
    }
    const std::size_t edge = cells.places[site].edge;
    return {site == cells.first[edge] ? node_site(network_.edges()[edge].from) : site - 1,
            site + 1 == cells.first[edge + 1] ? node_site(network_.edges()[edge].to) : site + 1};
  }

  std::optional<std::size_t> site_in(std::size_t rung, std::size_t cell) const override {
    return same_site(scans_[rung], cell, finest());
  }

  /// A node and the cells that end at it share the z that is farthest out, so that a junction comes with its lines.
  double at_site(std::size_t rung, const std::vector<double>& z, std::size_t site) const override {
    const auto own_z = [&](std::size_t one) {
      if (one >= node_site(0)) return z[same_site(finest(), one, scans_[rung])];
      const auto [edge, offset] = finest().cells().places[one];
      const Places& cells = scans_[rung].cells();
      return between_middles(std::span(z).subspan(cells.first[edge], cells.first[edge + 1] - cells.first[edge]),
                             offset / cells.weights[cells.first[edge]]);
    };
    double value = own_z(site);
    for (const std::size_t other : neighbours(site)) {
      const double beside = std::max(site, other) >= node_site(0) ? own_z(other) : kNull;
      if (std::isnan(value) || std::abs(beside) > std::abs(value)) value = beside;
    }
    return value;
  }

  std::vector<double> excess_of(std::size_t rung, const std::vector<Tally>& sites) const override {
    std::vector<Tally> gathered(counts_[rung].size());
    for (std::size_t site = 0; site < sites.size(); ++site)
      gathered[same_site(finest(), site, scans_[rung])].add(sites[site]);
    return scans_[rung].excess_of(gathered);
  }

  double dispersion(const WeightSums& events, double /*level*/) const override { return events.squares / events.total; }

  void measure(const Sites& sites, std::size_t rung, Hotspot& hotspot, Monitor& /*monitor*/) override {
    const Places& cells = finest().cells();
    for (const std::size_t site : sites) {
      const std::size_t cell = same_site(finest(), site, scans_[rung]);
      hotspot.peak = std::max(hotspot.peak, scans_[rung].intensity(cell, counts_[rung][cell]));
      if (site >= cells.size()) continue;
      const auto [edge, middle] = cells.places[site];
      hotspot.ground.extend(edge, {middle - cells.weights[site] / 2, middle + cells.weights[site] / 2});
    }
  }

 private:
  const NetworkScan& finest() const { return scans_.back(); }
  std::size_t node_site(std::size_t node) const { return finest().cells().size() + node; }
  /// Returns the site of another scan that is the same node, or that holds the middle of a cell.
  static std::size_t same_site(const NetworkScan& from, std::size_t site, const NetworkScan& to) {
    const Places& cells = from.cells();
    return site < cells.size() ? to.cell_of(cells.places[site]) : site - cells.size() + to.cells().size();
  }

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
