#include <utility>

#include "core/models/random.h"
#include "tests/support/networks.h"
#include "tests/support/test.h"

namespace stipple::test {
namespace {

std::vector<double> edge_lengths(const Network& network) {
  std::vector<double> lengths;
  for (const Network::Edge& edge : network.edges()) lengths.push_back(edge.length);
  return lengths;
}

bool has_edges(const Network& network, const std::vector<double>& rising_lengths) {
  std::vector<double> lengths = edge_lengths(network);
  std::sort(lengths.begin(), lengths.end());
  return worst_error(lengths, rising_lengths) < 1e-12;
}

double way_between(const Network& network, Stop a, Stop b) {
  return Reach(network, 1000).distance(network.place_of(a), network.place_of(b));
}

Vec2 drawn_at(const Network& network, Stop stop) { return network.lines()[stop.line].point_at(stop.along); }

/// Returns null for a distance beyond the radius, which worst_error() can compare.
double if_within(double distance, double radius) { return distance <= radius ? distance : kNull; }

}  // namespace

TEST_CASE("Each junction rule joins the lines that it should") {
  // A road meets, in turn: the end of a side road, a line with a shared vertex, a bridge, and its own continuation.
  const std::vector<Path> lines{{{0, 0}, {20, 0}, {40, 0}},
                                {{10, 0}, {10, 7}},
                                {{20, -3}, {20, 0}, {20, 4}},
                                {{31, -5}, {31, 6}},
                                {{40, 0}, {40, 8}}};
  const Stop start{0, 0};

  const Network ends = network_from(lines, Junctions::Ends);
  CHECK(has_edges(ends, {7, 7, 11, 48}));
  CHECK(ends.part_lengths() == std::vector<double>{48, 11, 7, 7});
  CHECK(ends.noding().side_roads == 0);
  CHECK(way_between(ends, start, {4, 8}) == Approx(48));
  CHECK(way_between(ends, start, {1, 7}) == kInfinity);

  const Network vertices = network_from(lines, Junctions::Vertices);
  CHECK(has_edges(vertices, {3, 4, 7, 10, 10, 11, 28}));
  CHECK(vertices.part_lengths() == std::vector<double>{62, 11});
  CHECK(vertices.noding().side_roads == 1);
  CHECK(way_between(vertices, {1, 7}, {2, 0}) == Approx(20));
  CHECK(way_between(vertices, start, {3, 0}) == kInfinity);

  const Network crossings = network_from(lines, Junctions::Crossings);
  CHECK(has_edges(crossings, {3, 4, 5, 6, 7, 10, 10, 11, 17}));
  CHECK(crossings.part_lengths().size() == 1);
  CHECK(way_between(crossings, start, {3, 0}) == Approx(36));

  for (const Network* network : {&ends, &vertices, &crossings}) {
    CHECK(network->noding().crossings == 1);
    CHECK(network->length() == Approx(73));
  }
}

TEST_CASE("A line that is drawn twice counts once, and a second way does not") {
  const Path road{{0, 0}, {6, 8}, {12, 0}};
  const bool reversed = GENERATE(false, true);
  const Network network =
      network_from({road, reversed ? Path(road.rbegin(), road.rend()) : road, {{0, 0}, {6, -8}, {12, 0}}});
  CHECK(network.length() == Approx(40));
  CHECK(network.noding().doubled_length == Approx(20));
  CHECK(way_between(network, {0, 3}, {1, reversed ? 17.0 : 3.0}) == Approx(0).margin(1e-12));
  CHECK(way_between(network, {0, 3}, {2, 3}) == Approx(6));

  const Network partly = network_from({{{0, 0}, {10, 0}}, {{6, 0}, {15, 0}}});
  CHECK(has_edges(partly, {15}));
  CHECK(partly.noding().doubled_length == Approx(4));
}

TEST_CASE("A chain of lines is one edge until its exposure changes") {
  const std::vector<Path> chain{{{3, 0}, {3, 4}}, {{0, 0}, {3, 0}}, {{9, 4}, {3, 4}}};
  const Network merged = network_from(chain);
  REQUIRE(has_edges(merged, {13}));
  CHECK(merged.nodes().size() == 2);
  CHECK(merged.place_of(Stop{2, 1}).offset == Approx(12));
  CHECK(merged.between(0, {1, 10}) == Path{{1, 0}, {3, 0}, {3, 4}, {6, 4}});

  const Network parted = network_from(chain, Junctions::Vertices, {2, 2, 5});
  CHECK(has_edges(parted, {6, 7}));
  CHECK(parted.edges()[parted.place_of(Stop{1, 1}).edge].exposure == 2);
  CHECK(parted.edges()[parted.place_of(Stop{2, 1}).edge].exposure == 5);
  for (std::size_t node = 0; node < parted.nodes().size(); ++node) CHECK(!parted.is_junction(node));
}

TEST_CASE("A ring is one edge, and distances on it go the shorter way round") {
  const std::vector<Path> whole{{{0, 0}, {6, 0}, {6, 4}, {0, 4}, {0, 0}}};
  const std::vector<Path> halves{{{0, 0}, {6, 0}, {6, 4}}, {{0, 0}, {0, 4}, {6, 4}}};
  for (const Network& ring : {network_from(whole), network_from(halves)}) {
    REQUIRE(has_edges(ring, {20}));
    CHECK(ring.nodes().size() == 1);
    CHECK(Reach(ring, 50).distance({0, 1}, {0, 8}) == Approx(7));
    CHECK(Reach(ring, 50).distance({0, 1}, {0, 18}) == Approx(3));
    CHECK(Reach(ring, 4).distance({0, 18}, {0, 1}) == Approx(3));
  }
}

TEST_CASE("A free end is joined to a line that it just misses, but not to its own") {
  const std::vector<Path> lines{{{0, 0}, {20, 0}}, {{8, 0.5}, {8, 10}}};
  const Network apart = network_from(lines);
  CHECK(near_misses(apart, Junctions::Vertices, 0.4).empty());
  CHECK(near_misses(apart, Junctions::Ends, 0.6).empty());
  const std::vector<Join> joins = near_misses(apart, Junctions::Vertices, 0.6);
  REQUIRE(joins.size() == 1);
  const Network joined(apart.lines(), {1, 1}, Noding::of(apart.lines(), Junctions::Vertices, 1e-10, joins), 1e-10);
  CHECK(way_between(joined, {0, 0}, {1, 2}) == Approx(10));
}

TEST_CASE("Stops and places convert to each other without moving") {
  const Network network = network_from(town(1));
  for (const Stop stop : random_stops(network, 200, 1)) {
    const Place place = network.place_of(stop);
    const Stop back = network.stop_at(place);
    REQUIRE(back.line == stop.line);
    REQUIRE(back.along == Approx(stop.along).margin(1e-11));
    REQUIRE(norm(network.point_at(place) - drawn_at(network, stop)) < 1e-11);
  }
  for (std::size_t node = 0; node < network.nodes().size(); ++node) {
    for (const Network::Exit& exit : network.exits(node)) {
      const Place end = network.place_of(exit);
      REQUIRE(norm(drawn_at(network, network.stop_at(end)) - network.nodes()[node].at) < 1e-11);
      REQUIRE(Reach(network, 1).distance(end, network.place_of(network.stop_at(end))) == 0);
    }
  }
}

TEST_CASE("Distances along a network equal those of Floyd and Warshall") {
  const std::vector<Path> lines = town(GENERATE(1, 2));
  const double radius = GENERATE(6.0, 35.0, 500.0);
  const Network network = network_from(lines);
  const DirectDistances direct(lines);
  std::vector<Stop> stops = random_stops(network, 70, 2);
  for (std::size_t line = 0; line < lines.size(); line += 3) stops.push_back({line, 0});
  const Places places = places_at(network, stops);

  Reach reach(network, radius);
  std::vector<double> wanted, one_by_one, visited;
  std::size_t visited_twice = 0;
  for (const Stop from : stops) {
    const Place source = network.place_of(from);
    const std::size_t row = wanted.size();
    for (const Stop to : stops) {
      wanted.push_back(if_within(direct(from, to), radius));
      one_by_one.push_back(if_within(reach.distance(source, network.place_of(to)), kLargest));
    }
    visited.resize(wanted.size(), kNull);
    reach.visit(source, [&](const Approach& way) {
      places.along(way, source, radius, [&](std::size_t i, double distance) {
        visited_twice += std::isnan(std::exchange(visited[row + places.sources[i]], distance)) ? 0 : 1;
      });
    });
  }
  CHECK(worst_error(one_by_one, wanted) < 1e-10);
  CHECK(worst_error(visited, wanted) < 1e-10);
  CHECK(visited_twice == 0);
}

TEST_CASE("The graph does not depend on the order or direction of its lines") {
  std::vector<Path> lines = town(3);
  const Network original = network_from(lines);
  Random random(GENERATE(1, 2, 3), Random::Use::Model, 0);
  random.shuffle(lines);
  for (Path& line : lines) {
    if (random.uniform() < 0.5) std::reverse(line.begin(), line.end());
  }
  const Network redrawn = network_from(lines);

  REQUIRE(worst_error(edge_lengths(redrawn), edge_lengths(original)) < 1e-12);
  for (std::size_t e = 0; e < original.edges().size(); ++e) {
    CHECK(redrawn.edges()[e].from == original.edges()[e].from);
    CHECK(redrawn.edges()[e].to == original.edges()[e].to);
    const Place place{e, 0.3 * original.edges()[e].length};
    CHECK(norm(redrawn.point_at(place) - original.point_at(place)) < 1e-11);
  }
}

}  // namespace stipple::test
