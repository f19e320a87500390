#include "core/inference/network/count_check.h"

#include "core/inference/network/recording.h"

namespace stipple {

CountPeak scan_counts(const Network& network, const Places& events) {
  constexpr double kMostPieces = 2e5;
  const NetworkRecording recording(network, Places::of(network, events.places));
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
  for (const Place place : events.places) {
    const auto junction = recording.junction_at(place);
    ++cell(junction ? pieces.size() + *junction : cell_holding(pieces, place)).count;
  }
  CountScan scan;
  scan.add(grid, std::move(cells));
  return scan.peak();
}

}  // namespace stipple
