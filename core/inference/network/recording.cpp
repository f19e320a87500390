#include "core/inference/network/recording.h"

#include <numeric>

#include "core/inference/excess.h"

namespace stipple {

NetworkRecording::NetworkRecording(const Network& network, const Places& events, Practice practice)
    : network_(network),
      practice_(std::move(practice)),
      near_(practice_.rounding && practice_.rounding->heaped() == 0 ? 0 : junction_reach(network)) {
  const double total = events.total();
  for (std::size_t i = 0; i < events.size(); ++i) {
    (junction_at(events.places[i]) ? at_junctions_ : along_lines_).push_back(events.weights[i]);
    dispersion_ += square(events.weights[i]) / total;
  }
  if (practice_.fits_power) fitted_to_ = log_exposure(events);
  std::sort(at_junctions_.begin(), at_junctions_.end());
  std::sort(along_lines_.begin(), along_lines_.end());

  double exposure = 0;
  for (const Network::Edge& edge : network.edges()) exposure += edge.exposure * edge.length;
  baseline_.per_exposure = std::accumulate(along_lines_.begin(), along_lines_.end(), 0.0) / exposure;
  if (at_junctions_.empty()) return;
  for (const Network::Node& node : network.nodes()) baseline_.on_nodes.push_back(node.exposure);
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
  Places settled = Places::of(network_, places, events.weights, events.rows);
  settled.sources = picked(events.sources, settled.sources);
  return {std::move(settled), moved};
}

std::vector<std::vector<Exposed>> NetworkRecording::exposed(const Places& events, double margin) const {
  const auto open = [&](const Network::Edge& edge) {
    return Interval{network_.is_junction(edge.from) ? margin : 0,
                    edge.length - (network_.is_junction(edge.to) ? margin : 0)};
  };
  std::vector<Exposed> edges;
  std::vector<Exposed> nodes;
  for (const Network::Edge& edge : network_.edges()) edges.push_back({open(edge).length(), edge.exposure});
  for (const Network::Node& node : network_.nodes()) nodes.push_back({node.exposure > 0 ? 1.0 : 0, node.exposure});
  for (std::size_t i = 0; i < events.size(); ++i) {
    const auto [edge, offset] = events.places[i];
    const Interval kept = open(network_.edges()[edge]);
    if (const auto junction = junction_at(events.places[i])) {
      nodes[*junction].count += events.weights[i] / dispersion_;
    } else if (offset >= kept.from && offset <= kept.to) {
      edges[edge].count += events.weights[i] / dispersion_;
    }
  }
  for (auto* places : {&edges, &nodes}) std::erase_if(*places, [](const Exposed& place) { return !(place.size > 0); });
  return {edges, nodes};
}

double NetworkRecording::log_exposure(const Places& events) const {
  double total = 0;
  for (std::size_t i = 0; i < events.size(); ++i) {
    const auto junction = junction_at(events.places[i]);
    total += events.weights[i] * std::log(junction ? network_.nodes()[*junction].exposure
                                                   : network_.edges()[events.places[i].edge].exposure);
  }
  return total;
}

double NetworkRecording::excess(double count, double expected, double variance) const {
  if (!(expected > 0 && variance > 0)) return 0;
  const double per_event = expected / (variance * dispersion_);
  return standardised_excess(count * per_event, expected * per_event);
}

}  // namespace stipple
