#include "core/models/domain.h"

#include "geometry/index/point_strips.h"
#include "geometry/network/places.h"

namespace stipple {
namespace {

double coordinate(Spread spread, Random& random) {
  return spread == Spread::Normal ? random.normal() : 2 * random.uniform() - 1;
}

std::vector<LineDomain::Part> edges_of(const Network& network) {
  std::vector<LineDomain::Part> parts;
  for (const Network::Edge& edge : network.edges()) parts.push_back({{0, edge.length}, edge.exposure});
  return parts;
}

}  // namespace

Positions positions_of(const std::vector<Vec2>& points) {
  Positions positions(points.size());
  std::transform(points.begin(), points.end(), positions.begin(), [](Vec2 p) { return Position{p}; });
  return positions;
}

std::vector<Vec2> points_at(const Positions& positions) {
  std::vector<Vec2> points(positions.size());
  std::transform(positions.begin(), positions.end(), points.begin(), [](const Position& p) { return p.at; });
  return points;
}

Position WindowDomain::draw(Random& random) const {
  const double pick = random.uniform();
  return {cover_.at(pick, random.uniform())};
}

Position WindowDomain::near(Position parent, Spread spread, double scale, Random& random) const {
  while (true) {
    const Vec2 offset{coordinate(spread, random), coordinate(spread, random)};
    if (spread == Spread::Normal || dot(offset, offset) <= 1) return {parent.at + scale * offset};
  }
}

void WindowDomain::for_each_pair(const Positions& positions, double radius, const PairVisitor& visit) const {
  const PointStrips sorted(Pattern{points_at(positions), {}, all_rows(positions.size())});
  for (std::size_t a = 0; a < sorted.size(); ++a) {
    const Vec2 p = sorted.point(a);
    sorted.visit(Box{p, p}.grown(radius), [&](std::size_t begin, std::size_t end) {
      for (std::size_t b = std::max(begin, a + 1); b < end; ++b) {
        const auto [i, j] = std::minmax(sorted.rows()[a], sorted.rows()[b]);
        if (const double distance = norm(sorted.point(b) - p); distance <= radius) visit(i, j, distance);
      }
    });
  }
}

LineDomain::LineDomain(std::vector<Part> parts, double margin) : parts_(std::move(parts)), margin_(margin) {
  assert(!parts_.empty() && margin >= 0);
  for (const auto& [span, exposure] : parts_) {
    lengths_.push_back(lengths_.back() + (span.length() + 2 * margin));
    exposures_.push_back(exposures_.back() + exposure * span.length());
  }
}

Position LineDomain::draw(Random& random) const {
  const double along = measure() * random.uniform();
  const auto after = std::upper_bound(lengths_.begin() + 1, lengths_.end() - 1, along);
  const auto part = static_cast<std::size_t>(after - lengths_.begin()) - 1;
  const Interval span = parts_[part].span;
  return {{std::min(span.to + margin_, span.from - margin_ + (along - lengths_[part])), 0}, part};
}

bool LineDomain::observes(Position position) const {
  return position.at.x >= parts_[position.part].span.from && position.at.x <= parts_[position.part].span.to;
}

Position LineDomain::near(Position parent, Spread spread, double scale, Random& random) const {
  return {{parent.at.x + scale * coordinate(spread, random), 0}, parent.part};
}

void LineDomain::for_each_pair(const Positions& positions, double radius, const PairVisitor& visit) const {
  const auto key = [&](std::size_t i) { return std::pair(positions[i].part, positions[i].at.x); };
  Rows order = all_rows(positions.size());
  std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return key(a) < key(b); });
  for (std::size_t a = 0; a < order.size(); ++a) {
    const auto [part, x] = key(order[a]);
    for (std::size_t b = a + 1; b < order.size() && key(order[b]) <= std::pair(part, x + radius); ++b)
      visit(std::min(order[a], order[b]), std::max(order[a], order[b]), key(order[b]).second - x);
  }
}

NetworkDomain::NetworkDomain(const Network& network) : LineDomain(edges_of(network)), network_(network) {}

Position NetworkDomain::near(Position parent, Spread spread, double scale, Random& random) const {
  constexpr int kMostTurns = 10'000;  // By then a walk in a tiny part has forgotten its start.
  std::size_t edge = parent.part;
  double offset = LineDomain::near(parent, spread, scale, random).at.x;
  for (int turn = 0; turn < kMostTurns; ++turn) {
    const Network::Edge& own = network_.edges()[edge];
    if (offset >= 0 && offset <= own.length) return position_of({edge, offset});
    const bool at_start = offset < 0;
    const double left = at_start ? -offset : offset - own.length;

    // The last exit stands in for the way back.
    const auto exits = network_.exits(at_start ? own.from : own.to);
    const Network::Exit* exit =
        &exits[static_cast<std::size_t>(random.uniform() * static_cast<double>(exits.size() - 1))];
    if (exit->edge == edge && exit->forwards == at_start) exit = &exits.back();
    edge = exit->edge;
    offset = exit->forwards ? left : exit->length - left;
  }
  return position_of({edge, network_.edges()[edge].length * random.uniform()});
}

void NetworkDomain::for_each_pair(const Positions& positions, double radius, const PairVisitor& visit) const {
  std::vector<Place> places(positions.size());
  std::transform(positions.begin(), positions.end(), places.begin(), place_of);
  const Places sorted = Places::of(network_, places);
  Reach reach(network_, radius);
  for (std::size_t a = 0; a < sorted.size(); ++a) {
    reach.visit(sorted.places[a], [&](const Approach& way) {
      sorted.along(way, sorted.places[a], radius, [&](std::size_t b, double distance) {
        if (sorted.sources[a] < sorted.sources[b]) visit(sorted.sources[a], sorted.sources[b], distance);
      });
    });
  }
}

}  // namespace stipple
