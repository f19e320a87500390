#include "core/inference/network/recording.h"

#include <numeric>

#include "core/inference/excess.h"

namespace stipple {

NetworkRecording::NetworkRecording(const Network& network, const Places& events)
    : network_(network), near_(network.length() / static_cast<double>(network.edges().size()) / 1000) {
  const double total = events.total();
  for (std::size_t i = 0; i < events.size(); ++i) {
    (junction_at(events.places[i]) ? at_junctions_ : along_lines_).push_back(events.weights[i]);
    dispersion_ += square(events.weights[i]) / total;
  }
  std::sort(at_junctions_.begin(), at_junctions_.end());
  std::sort(along_lines_.begin(), along_lines_.end());

  double exposure = 0;
  for (const Network::Edge& edge : network.edges()) exposure += edge.exposure * edge.length;
  baseline_.per_exposure = std::accumulate(along_lines_.begin(), along_lines_.end(), 0.0) / exposure;
  if (at_junctions_.empty()) return;
  for (std::size_t node = 0; node < network.nodes().size(); ++node) baseline_.on_nodes.push_back(exposure_of(node));
  const double factor = std::accumulate(at_junctions_.begin(), at_junctions_.end(), 0.0) /
                        std::accumulate(baseline_.on_nodes.begin(), baseline_.on_nodes.end(), 0.0);
  for (double& mass : baseline_.on_nodes) mass *= factor;
}

Interval NetworkRecording::between_junctions(std::size_t edge) const {
  const Network::Edge& own = network_.edges()[edge];
  const double near = std::min(near_, own.length / 2);
  return {network_.is_junction(own.from) ? near : 0, own.length - (network_.is_junction(own.to) ? near : 0)};
}

std::optional<std::size_t> NetworkRecording::junction_at(Place place) const {
  const Network::Edge& edge = network_.edges()[place.edge];
  if (place.offset > near_ && place.offset < edge.length - near_) return std::nullopt;
  const Interval open = between_junctions(place.edge);
  if (place.offset < open.from) return edge.from;
  return place.offset > open.to ? std::optional(edge.to) : std::nullopt;
}

std::pair<Places, std::size_t> NetworkRecording::onto_junctions(const Places& events) const {
  std::vector<Place> places = events.places;
  std::size_t moved = 0;
  for (Place& place : places) {
    const auto junction = junction_at(place);
    if (!junction || place.offset == 0 || place.offset == network_.edges()[place.edge].length) continue;
    place = network_.place_of(network_.exits(*junction)[0]);
    ++moved;
  }
  // At most one random event in 500 lies that near.
  if (moved <= 3 + events.size() / 100) return {events, 0};
  return {Places::of(network_, places, events.weights, events.rows), moved};
}

double NetworkRecording::exposure_of(std::size_t node) const {
  double total = 0;
  for (const Network::Exit& exit : network_.exits(node)) total += network_.edges()[exit.edge].exposure;
  return network_.is_junction(node) ? total / static_cast<double>(network_.exits(node).size()) : 0;
}

double NetworkRecording::excess(double count, double expected, double variance) const {
  if (!(expected > 0 && variance > 0)) return 0;
  const double per_event = expected / (variance * dispersion_);
  return standardised_excess(count * per_event, expected * per_event);
}

}  // namespace stipple
