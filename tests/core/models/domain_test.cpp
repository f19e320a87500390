#include "core/models/processes.h"

#include <map>

#include "tests/support/networks.h"
#include "tests/support/test.h"

namespace stipple::test {
namespace {

/// Compares a domain's pairs with those of a direct distance, over all pairs of positions.
template <class Distance>
void check_pairs(const Domain& domain, const Positions& positions, double radius, Distance distance) {
  std::map<std::pair<std::size_t, std::size_t>, double> found;
  domain.for_each_pair(positions, radius, [&](std::size_t i, std::size_t j, double d) {
    REQUIRE(found.emplace(std::pair(i, j), d).second);
  });
  std::size_t wanted = 0;
  for (std::size_t j = 0; j < positions.size(); ++j) {
    for (std::size_t i = 0; i < j; ++i) {
      if (distance(positions[i], positions[j]) > radius) continue;
      ++wanted;
      REQUIRE(found.at({i, j}) == Approx(distance(positions[i], positions[j])).margin(1e-9));
    }
  }
  CHECK(wanted > positions.size());
  CHECK(found.size() == wanted);
}

Positions with_a_repeat(const Domain& domain) {
  Random random(1, Random::Use::Model, 0);
  Positions positions = scatter(120, domain, random, Monitor());
  positions.push_back(positions[7]);
  return positions;
}

}  // namespace

TEST_CASE("Every domain finds the pairs that direct distances give") {
  const Window window = window_of(kPlot, kUtm);
  const WindowDomain plot(window);
  check_pairs(plot, with_a_repeat(plot), 15, [](Position a, Position b) { return norm(a.at - b.at); });

  const LineDomain lines({{{0, 50}}, {{10, 30}}, {{-5, 5}}}, 3);
  check_pairs(lines, with_a_repeat(lines), 4,
              [](Position a, Position b) { return a.part == b.part ? std::abs(a.at.x - b.at.x) : kInfinity; });

  const Network network = network_from(town(1));
  const DirectDistances direct(town(1));
  const NetworkDomain roads(network);
  check_pairs(roads, with_a_repeat(roads), 25, [&](Position a, Position b) {
    return direct(network.stop_at(NetworkDomain::place_of(a)), network.stop_at(NetworkDomain::place_of(b)));
  });
}

TEST_CASE("Lines are drawn in proportion to their length, and scattered on in proportion to their exposure") {
  constexpr double kCount = 40'000;
  const LineDomain lines({{{0, 10}, 1}, {{5, 5}, 9}, {{20, 50}, 3}, {{0, 10}, 0}}, 2);
  CHECK(lines.measure() == 66);
  Random random(1, Random::Use::Model, 0);
  std::vector<double> uniform(4);
  for (const Position p : scatter(static_cast<std::size_t>(kCount), lines, random, Monitor()))
    uniform[p.part] += 1 / kCount;
  CHECK(worst_error(uniform, {0.2, 0, 0.6, 0.2}) < 0.04);

  std::vector<double> exposed(4);
  std::vector<std::pair<std::size_t, double>> order;
  lines.scatter_in_order(static_cast<std::size_t>(kCount), random, [&](Position p) {
    exposed[p.part] += lines.observes(p) ? 1 / kCount : kNull;
    order.emplace_back(p.part, p.at.x);
  });
  CHECK(worst_error(exposed, {0.1, 0, 0.9, 0}) < 0.05);
  CHECK(std::is_sorted(order.begin(), order.end()));
}

}  // namespace stipple::test
