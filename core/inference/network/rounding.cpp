#include "core/inference/network/rounding.h"

#include "core/inference/excess.h"
#include "core/inference/network/recording.h"

namespace stipple {

NetworkRounding::NetworkRounding(const Network& network, const Rounding& grid, bool keeps_line)
    : grid_(grid), segments_(std::make_shared<LineSegments>(network.lines())), keeps_line_(keeps_line) {}

std::optional<NetworkRounding> NetworkRounding::of(const Network& network, const std::vector<Vec2>& points,
                                                   const std::vector<Place>& feet,
                                                   const std::optional<Reprojection>& written, bool keeps_line) {
  const Box box = Box::around(points);
  const std::optional<Rounding> grid = Rounding::of(points, box, written);
  if (!grid) return std::nullopt;

  // Events are as close as where the exposure is usual for them. Those that never repeat were laid out, not rounded.
  const auto count = static_cast<double>(points.size());
  const double step = std::max(grid->cell().x, grid->cell().y);
  std::vector<LineDomain::Part> edges;
  double exposure = 0;
  double squares = 0;
  for (const Network::Edge& edge : network.edges()) {
    edges.push_back({{0, edge.length}, edge.exposure});
    exposure += edge.exposure * edge.length;
    squares += square(edge.exposure) * edge.length;
  }
  const bool coarse = is_coarse(step, square(exposure) / squares / count);
  Path sorted = points;
  std::sort(sorted.begin(), sorted.end());
  if (std::adjacent_find(sorted.begin(), sorted.end()) == sorted.end() && would_repeat(count, network.length() / step))
    return std::nullopt;
  if (!coarse && norm(grid->cell()) <= NetworkRecording::junction_reach(network)) return std::nullopt;

  // The middles of the cells are nearest to the lines if the way of rounding is right.
  NetworkRounding rounding(network, *grid, keeps_line);
  rounding.coarse_step_ = coarse ? step : 0;
  rounding.grid_.choose_truncation(box.centre(), [&](const Rounding& tried) {
    double total = 0;
    for (std::size_t i = 0; i < sorted.size(); i += sorted.size() / 1000 + 1) {
      const auto nearest = rounding.segments_->index().nearest(tried.in_cell(sorted[i], {}), step);
      total -= 6 * square(nearest ? nearest->distance / step : 1);
    }
    return total;
  });

  // Compare the events that have a junction in their cell with random ones.
  constexpr std::size_t kTrials = 20'000;
  double by_chance = 0;
  Random random(1, Random::Use::Thinning, 0);
  LineDomain(std::move(edges)).scatter_in_order(kTrials, random, [&](Position position) {
    const Stop stop = network.stop_at(NetworkDomain::place_of(position));
    const Vec2 point = rounding.grid_.recorded(network.lines()[stop.line].point_at(stop.along));
    by_chance += rounding.junction_near(network, point, rounding.foot_of(network, point, stop)) ? 1.0 / kTrials : 0;
  });
  double near = 0;
  for (std::size_t i = 0; i < points.size(); ++i) near += rounding.junction_near(network, points[i], feet[i]) ? 1 : 0;
  if (const double excess = near - by_chance * count; excess > 1 + 2.5 * std::sqrt(count * by_chance * (1 - by_chance)))
    rounding.heaped_ = std::min(1.0, excess / (1 - by_chance) / near);
  return coarse || rounding.heaped_ > 0 ? std::optional(rounding) : std::nullopt;
}

std::optional<std::size_t> NetworkRounding::junction_near(const Network& network, Vec2 point, Place foot) const {
  const Vec2 middle = grid_.in_cell(point, {});
  double least = 1.05 * norm(grid_.cell()) / 2;
  std::optional<std::size_t> nearest;
  for (const std::size_t node : {network.edges()[foot.edge].from, network.edges()[foot.edge].to}) {
    const double distance = norm(network.nodes()[node].at - middle);
    if (network.is_junction(node) && distance < least) std::tie(nearest, least) = std::pair(node, distance);
  }
  return nearest;
}

Place NetworkRounding::foot_of(const Network& network, Vec2 point, Stop origin) const {
  const std::size_t own = network.lines()[origin.line].transect;
  const auto nearest = segments_->index().nearest_of(point, [&](std::size_t id) {
    return !keeps_line_ || network.lines()[segments_->stop_at(id, 0).line].transect == own;
  });
  return network.place_of(nearest ? segments_->nearest_on(nearest->id, point) : origin);
}

Place NetworkRounding::settled(const Network& network, Vec2 point, Place foot) const {
  const auto junction = heaped_ > 0 ? junction_near(network, point, foot) : std::nullopt;
  return junction ? network.place_of(network.exits(*junction)[0]) : foot;
}

std::optional<Place> NetworkRounding::recorded(const Network& network, Place place) const {
  const Stop stop = network.stop_at(place);
  const Vec2 point = grid_.recorded(network.lines()[stop.line].point_at(stop.along));
  const Place foot = foot_of(network, point, stop);
  const Network::Edge& edge = network.edges()[foot.edge];
  const std::size_t end = foot.offset == 0 ? edge.from : edge.to;
  if ((foot.offset == 0 || foot.offset == edge.length) && network.exits(end).size() == 1 &&
      norm(network.nodes()[end].at - point) > network.tolerance())
    return std::nullopt;
  return settled(network, point, foot);
}

}  // namespace stipple
