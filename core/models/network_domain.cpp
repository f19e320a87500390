#include "core/models/network_domain.h"

namespace stipple {

NetworkDomain::NetworkDomain(const Network& network) : network_(network) {
  for (const Network::Edge& edge : network.edges()) ends_.push_back((ends_.empty() ? 0 : ends_.back()) + edge.length);
}

Vec2 NetworkDomain::draw(Random& random) const {
  const double along = measure() * random.uniform();
  const auto edge = static_cast<std::size_t>(std::upper_bound(ends_.begin(), ends_.end() - 1, along) - ends_.begin());
  return {std::max(0.0, network_.edges()[edge].length - (ends_[edge] - along)), static_cast<double>(edge)};
}

Vec2 NetworkDomain::near(Vec2 parent, Spread spread, double scale, Random& random) const {
  constexpr int kMostTurns = 10'000;  // By then a walk in a tiny part has forgotten its start.
  const double step = scale * (spread == Spread::Normal ? random.normal() : 2 * random.uniform() - 1);
  std::size_t edge = place_of(parent).edge;
  double offset = parent.x + step;
  for (int turn = 0; turn < kMostTurns; ++turn) {
    const Network::Edge& own = network_.edges()[edge];
    if (offset >= 0 && offset <= own.length) return {offset, static_cast<double>(edge)};
    const bool at_start = offset < 0;
    const double left = at_start ? -offset : offset - own.length;
    const auto exits = network_.exits(at_start ? own.from : own.to);
    // The last exit stands in for the way back.
    const Network::Exit* exit =
        &exits[static_cast<std::size_t>(random.uniform() * static_cast<double>(exits.size() - 1))];
    if (exit->edge == edge && exit->forwards == at_start) exit = &exits.back();
    edge = exit->edge;
    offset = exit->forwards ? left : exit->length - left;
  }
  return {network_.edges()[edge].length * random.uniform(), static_cast<double>(edge)};
}

}  // namespace stipple
