#include "geometry/network/reach.h"

#include <cassert>
#include <functional>
#include <map>

namespace stipple {
namespace {

constexpr std::array<double, 2> kUnreached{kInfinity, kInfinity};

}  // namespace

Reach::Reach(const Network& network, double radius)
    : network_(network), radius_(radius), distances_(network.nodes().size(), kUnreached) {
  assert(radius >= 0);
}

void Reach::search(std::size_t edge) {
  assert(edge < network_.edges().size());
  edge_ = edge;
  for (const std::size_t node : reached_) distances_[node] = kUnreached;
  reached_.clear();

  // Run Dijkstra's algorithm from each of the edge's nodes in turn.
  const Network::Edge& own = network_.edges()[edge];
  for (std::size_t side = 0; side < 2; ++side) {
    const auto offer = [&](std::size_t node, double distance) {
      if (distance > radius_ || distance >= distances_[node][side]) return;
      if (distances_[node] == kUnreached) reached_.push_back(node);
      distances_[node][side] = distance;
      // A free end leads nowhere.
      if (distance > 0 && network_.exits(node).size() == 1) return;
      heap_.emplace_back(distance, node);
      std::push_heap(heap_.begin(), heap_.end(), std::greater<>());
    };
    offer(side == 0 ? own.from : own.to, 0);
    while (!heap_.empty()) {
      std::pop_heap(heap_.begin(), heap_.end(), std::greater<>());
      const auto [distance, node] = heap_.back();
      heap_.pop_back();
      if (distance > distances_[node][side]) continue;
      for (const Network::Exit& exit : network_.exits(node)) offer(exit.to, distance + exit.length);
    }
  }
  around_ = distances_[own.to][0];

  // List each other edge at a reached node once: from its first node, or from its second if the first was not reached.
  nearby_.clear();
  for (const std::size_t node : reached_) {
    for (const Network::Exit& exit : network_.exits(node)) {
      if (exit.edge == edge) continue;
      if (exit.forwards) {
        nearby_.push_back({exit.edge, exit.length, distances_[node], distances_[exit.to]});
      } else if (distances_[exit.to] == kUnreached) {
        nearby_.push_back({exit.edge, exit.length, kUnreached, distances_[node]});
      }
    }
  }
}

double Reach::distance(Place source, Place target) {
  double least = kInfinity;
  visit(source, [&](const Approach& way) {
    if (way.edge != target.edge || target.offset < way.part.from || target.offset > way.part.to) return;
    least = std::min({least, way.to_start + target.offset - way.part.from, way.to_end + way.part.to - target.offset});
  });
  return least <= radius_ ? least : kInfinity;
}

double radius_holding(const Network& network, double most, double limit) {
  constexpr std::size_t kSample = 100;
  const std::size_t edges = network.edges().size();
  if (static_cast<double>(edges) <= most) return limit;
  double radius = std::min(limit, network.length() / static_cast<double>(edges) / 16);
  while (radius < limit) {
    const double next = std::min(limit, radius * std::numbers::sqrt2);
    Reach reach(network, next);
    double excess = 0;
    for (std::size_t edge = 0; edge < edges; edge += edges / kSample + 1)
      excess += static_cast<double>(reach.edges_near(edge)) - most;
    if (excess > 0) break;
    radius = next;
  }
  return radius;
}

std::vector<Join> near_misses(const Network& network, Junctions rule, double gap) {
  const LineSegments all(network.lines());
  Reach reach(network, 2 * gap);
  std::vector<Join> joins;
  for (std::size_t node = 0; node < network.nodes().size(); ++node) {
    if (network.exits(node).size() != 1) continue;
    const Place end = network.place_of(network.exits(node)[0]);
    const Vec2 p = network.nodes()[node].at;

    // On each edge, find the nearest place within the gap that has no short way to this end already.
    std::map<std::size_t, std::pair<double, Place>> nearest;
    all.index().visit(Box{p, p}.grown(gap), [&](std::size_t id, const Segment& segment) {
      if (segment.distance(p) > gap) return;
      const std::pair candidate(segment.distance(p), network.place_of(all.nearest_on(id, p)));
      if (reach.distance(end, candidate.second) < kInfinity) return;
      auto& best = nearest.try_emplace(candidate.second.edge, candidate).first->second;
      best = std::min(best, candidate);
    });

    for (const auto& entry : nearest) {
      Place place = entry.second.second;
      // A node that is near enough is likelier meant than the line beside it.
      const double length = network.edges()[place.edge].length;
      const Place nearer_node{place.edge, place.offset < length / 2 ? 0 : length};
      if (norm(network.point_at(nearer_node) - p) <= gap && reach.distance(end, nearer_node) == kInfinity)
        place = nearer_node;
      const Stop stop = network.stop_at(place);
      const Interval span = network.lines()[stop.line].span();
      if (rule != Junctions::Ends || stop.along == span.from || stop.along == span.to)
        joins.push_back({network.stop_at(end), stop});
    }
  }
  return joins;
}

}  // namespace stipple
