#include <random>

#include "geometry/line/track_index.h"
#include "tests/support/test.h"

namespace stipple::test {

TEST_CASE("Parts that touch are joined in the direction of the first") {
  const Vec3 a{0, 0, 0};
  const Vec3 b{4, 0, 0};
  const Vec3 c{4, 0, -3};
  const std::vector<Path3> whole{{a, b, c}};
  CHECK(join_parts({{a, b}, {b, c}}, 0) == whole);
  CHECK(join_parts({{a, b}, {c, b}}, 0) == whole);
  CHECK(join_parts({{b, c}, {a, b}}, 0) == whole);
  CHECK(join_parts({{b, a}, {b, c}}, 0) == whole);
  CHECK(join_parts({{a, a, b}, {b, b}, {b, c, c}}, 0) == whole);
  CHECK(join_parts({{a, b}, {c, {9, 9}}}, 0).size() == 2);
}

TEST_CASE("A simplified line stays within the tolerance, and the nearest segment is that of a direct search") {
  std::mt19937 random(3);
  std::normal_distribution<double> step;
  Path3 line{{5e5, 6e6, 0}};
  for (int i = 0; i < 400; ++i) {
    const double across = i % 3 == 0 ? 0 : 1;  // Every third segment is vertical.
    line.push_back(
        {line.back().x + across * step(random), line.back().y + across * step(random), line.back().z + step(random)});
  }
  const Path3 fewer = simplified(line, 2);
  REQUIRE(fewer.size() < line.size() / 2);
  CHECK((fewer.front() == line.front() && fewer.back() == line.back()));
  for (const auto& [path, within] : {std::pair(fewer, 2.0), {line, 1e-9}}) {
    std::vector<Segment3> segments;
    for (std::size_t i = 1; i < path.size(); ++i) segments.push_back({path[i - 1], path[i]});
    const SlopeIndex index(segments);
    for (const Vec3 vertex : line) {
      CHECK(index[index.nearest(vertex)].distance(vertex) <= within);
      const Vec3 p{vertex.x + step(random), vertex.y + step(random), vertex.z + 3 * step(random)};
      double least = kInfinity;
      for (std::size_t id = 5; id < 30; ++id) least = std::min(least, segments[id].distance(p));
      CHECK(index[index.nearest(p, 5, 30)].distance(p) == least);
    }
  }
  CHECK(simplified({{0, 0}, {50, 0}, {100, 0}, {20, 0}}, 1) == Path3{{0, 0}, {100, 0}, {20, 0}});
}

TEST_CASE("A point beyond a free end is past it, and one beyond a join is not") {
  const std::vector<Track> tracks{track_of(0, {{0, 0}, {10, 0}}), track_of(1, {{10, 0}, {10, 10}}),
                                  track_of(2, {{10, 0}, {0, 0}})};
  const TrackIndex index(tracks, 1e-9);
  CHECK(index.nearest({-1, 0.5}).past_end);
  CHECK_FALSE(index.nearest({0, 0.5}).past_end);
  CHECK_FALSE(index.nearest({11, -1}).past_end);
  CHECK(index.nearest({11, -1}).along == 10);
  CHECK(index.nearest({9, 4}).track == 1);
  const auto is_first = [](std::size_t track) { return track == 0; };
  CHECK(index.nearest_of({9, 4}, is_first).value().along == Approx(9));
  CHECK(index.nearest_of({9, 4}, is_first).value().off_line == Approx(4));
  CHECK_FALSE(index.nearest_of({9, 4}, is_first, 3.9));
}

TEST_CASE("Each contact of a trace is one crossing") {
  const std::vector<Track> tracks{track_of(0, {{0, 0}, {5, 0}, {10, 0}}), track_of(1, {{10, 0}, {20, 0}})};
  const TrackIndex index(tracks, 1e-9);
  const auto places = [&](const Path& trace) {
    std::vector<double> middles;
    for (const auto& crossing : index.crossings({&trace, 1}))
      middles.push_back((crossing.along.from + crossing.along.to) / 2);
    return middles;
  };
  CHECK(places({{5, -1}, {5, 1}}) == std::vector<double>{5});
  CHECK(places({{10, -1}, {10, 1}}) == std::vector<double>{10});
  CHECK(places({{2, 1}, {2, 0}}) == std::vector<double>{2});
  CHECK(places({{1, 1}, {2, 0}, {3, 1}}) == std::vector<double>{2});
  CHECK(places({{3, 1}, {4, 0}, {8, 0}, {9, -1}}) == std::vector<double>{6});
  CHECK(worst_error(places({{0, 1}, {2, -1}, {4, 1}}), {1, 3}) < 1e-15);
  CHECK(places({{0, 1}, {30, 1}}).empty());
  const Path slanted{{0, -1}, {2 * std::sqrt(3.0), 1}};
  CHECK(index.crossings({&slanted, 1})[0].sine == Approx(0.5));
}

TEST_CASE("A window with a hole cuts a track in two") {
  const Window window = window_of("POLYGON((2 -5, 30 -5, 30 5, 2 5, 2 -5), (6 -1, 8 -1, 8 1, 6 1, 6 -1))");
  const std::vector<Interval> inside = intervals_inside(track_of(0, {{0, 0}, {10, 0}, {10, 9}}), window);
  REQUIRE(inside.size() == 2);
  CHECK(worst_error({inside[0].from, inside[0].to, inside[1].from, inside[1].to}, {2, 6, 8, 15}) < 1e-12);
  const std::vector<Interval> left = subtract(inside, {5, 9}, 0);
  CHECK(worst_error({left[0].to, left[1].from}, {5, 9}) < 1e-12);
}

}  // namespace stipple::test
