#include "geometry/network/sites.h"

#include "geometry/network/stitching.h"
#include "tests/support/networks.h"
#include "tests/support/test.h"

namespace stipple::test {

TEST_CASE("A place belongs to the junction that is within the radius, and else to the link that it lies on") {
  const std::vector<Path> lines = town(GENERATE(1, 2, 3));
  std::vector<double> exposures;
  while (exposures.size() < lines.size()) exposures.push_back(1 + static_cast<double>(exposures.size() % 3));
  const Network network = network_from(lines, Junctions::Ends, exposures);
  const double radius = GENERATE(0.0, 3.0, 11.0);
  const RoadSites sites(network, radius, 7);
  const DirectDistances direct(lines);

  for (const Stop stop : random_stops(network, 500, 4)) {
    std::pair<double, std::size_t> nearest{kInfinity, 0};
    for (std::size_t j = 0; j < sites.junctions().size(); ++j) {
      for (const std::size_t node : sites.junctions()[j].nodes)
        nearest = std::min(nearest, {direct(stop, network.stop_at(network.place_of(network.exits(node)[0]))), j});
    }
    const Place place = network.place_of(stop);
    const RoadSites::Id site = sites.holding(place);
    REQUIRE(site.is_junction == (nearest.first <= radius));
    if (site.is_junction) {
      CHECK(site.index == nearest.second);
      continue;
    }
    const EdgeSpans& spans = sites.links()[site.index].spans;
    CHECK(std::any_of(spans.begin(), spans.end(), [&](const auto& span) {
      return span.first == place.edge && span.second.from <= place.offset && place.offset <= span.second.to;
    }));
  }
}

TEST_CASE("Close junctions are one site, and a link runs through a change of exposure") {
  const Network network = network_from({{{-40, 0}, {0, 0}},
                                        {{0, 0}, {4, 0}},
                                        {{4, 0}, {14, 0}},
                                        {{14, 0}, {29, 0}},
                                        {{0, 0}, {0, 3}},
                                        {{4, 0}, {4, -3}}},
                                       Junctions::Ends, {1, 1, 1, 5, 4, 4});
  const RoadSites sites(network, 5, 18);
  REQUIRE(sites.junctions().size() == 1);
  CHECK(sites.junctions()[0].at == Vec2{2, 0});
  CHECK(sites.junctions()[0].arms.size() == 4);
  REQUIRE(sites.links().size() == 3);
  const RoadSites::Link& east = sites.links()[sites.holding(network.place_of(Stop{3, 1})).index];
  CHECK(east.length == Approx(20));
  CHECK(east.spans.size() == 2);
  CHECK(network.point_at(east.middle).x == Approx(19));
}

TEST_CASE("A roundabout is one site, and a block of the same size is four") {
  for (const std::size_t sides : {4, 16}) {
    std::vector<Path> lines(1);
    for (std::size_t k = 0; k <= sides; ++k) {
      const double angle = 2 * kPi * static_cast<double>(k % sides) / static_cast<double>(sides);
      const Vec2 p = lines[0].emplace_back(Vec2{35 * std::cos(angle), 35 * std::sin(angle)});
      if (k < sides && k % (sides / 4) == 0) lines.push_back({p, 9 * p});
    }
    const RoadSites sites(network_from(lines), 20, 500);
    CHECK(sites.junctions().size() == (sides == 4 ? 4 : 1));
    CHECK(sites.links().size() == (sides == 4 ? 8 : 4));
  }
}

TEST_CASE("Stitching joins an end within the rounding, but no vertex of a bridge and no end that is farther") {
  std::vector<Path> lines{
      {{0, 0}, {300, 100}}, {{100, 33.33}, {100, 90}}, {{200, 0}, {200, 66.67}, {200, 99}}, {{250, 83.36}, {250, 130}}};
  CHECK(decimal_step(lines) == Approx(0.01));
  stitch(lines);
  CHECK(lines[0] == Path{{0, 0}, {100, 33.33}, {300, 100}});
  CHECK(decimal_step(std::vector<Path>{{{0, 0}, {kPi, 1}}}) == 0);
}

}  // namespace stipple::test
