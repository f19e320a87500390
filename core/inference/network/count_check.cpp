#include "core/inference/network/count_check.h"

#include "core/inference/nulls/network_nulls.h"

namespace stipple {

CountPeak scan_counts(const Network& network, const Places& events, const Practice& practice, Monitor& monitor) {
  constexpr double kMostPieces = 2e5;
  const NetworkRecording recording(network, Places::of(network, events.places), {practice.rounding});
  const double step = network.length() / std::min(static_cast<double>(events.size()), kMostPieces);

  // A piece of line goes whole to one cell, with its events, so no line has to be cut at the grid.
  const Places pieces = cell_middles(network, step);
  Path points;
  for (const Place place : pieces.places) points.push_back(network.point_at(place));
  for (const Network::Node& node : network.nodes()) points.push_back(node.at);
  const Box box = Box::around(points);
  if (!(box.longer_side() > 0)) return {};
  const Grid grid = CountScan::grid_for(box, step);
  std::vector<CountScan::Cell> cells(grid.size());
  const auto cell = [&](std::size_t i) -> CountScan::Cell& { return cells[grid.cell_of(points[i])]; };

  const auto& [per_exposure, on_nodes] = recording.baseline();
  for (std::size_t i = 0; i < pieces.size(); ++i)
    cell(i).expected += per_exposure * network.edges()[pieces.places[i].edge].exposure * pieces.weights[i];
  for (std::size_t node = 0; node < on_nodes.size(); ++node) cell(pieces.size() + node).expected += on_nodes[node];
  const auto cell_at = [&](Place place) -> CountScan::Cell& {
    const auto junction = recording.junction_at(place);
    return cell(junction ? pieces.size() + *junction : cell_holding(pieces, place));
  };
  for (const Place place : events.places) ++cell_at(place).count;

  // Where coarse rounding takes events has no formula, so what is expected is then a mean over patterns of the null.
  // The even spread counts as one of them, which leaves no cell of the network expecting nothing.
  if (practice.coarse_step() > 0) {
    constexpr int kPatterns = 40;
    const Null<NetworkSample> null = scattered_events(recording);
    Random random(1, Random::Use::Thinning, 1);
    for (int drawn = 1; drawn < kPatterns; ++drawn) {
      monitor.check();
      const NetworkSample pattern = null.draw(random, monitor);
      for (const Place place : pattern.first.places) ++cell_at(place).expected;
    }
    for (CountScan::Cell& one : cells) one.expected /= kPatterns;
  }
  CountScan scan;
  scan.add(grid, std::move(cells));
  return scan.peak();
}

}  // namespace stipple
