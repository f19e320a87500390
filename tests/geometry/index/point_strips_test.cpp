#include "geometry/index/neighbours.h"
#include "tests/support/test.h"

namespace stipple::test {

TEST_CASE("Repeats are merged, and neighbours found, in two clusters far apart") {
  Pattern pattern = uniform_points(window_of("POLYGON((0 0, 2 0, 1 2, 0 0))"), 150, 3);
  for (std::size_t i = 0; i < 51; ++i) pattern.points[i].y += 1e7;
  std::vector<double> nearest;
  for (const Vec2 p : pattern.points) {
    nearest.push_back(kInfinity);
    for (const Vec2 q : pattern.points)
      nearest.back() = p == q ? nearest.back() : std::min(nearest.back(), norm(p - q));
  }
  std::sort(nearest.begin(), nearest.end());
  pattern.points.insert(pattern.points.end(), {pattern.points[3], pattern.points[3], pattern.points[90]});
  const PointStrips merged = PointStrips(pattern).merged();
  CHECK(PointStrips(pattern).repeats() == 3);
  CHECK(merged.size() == 150);
  CHECK(*std::max_element(merged.w(), merged.w() + merged.size()) == 3);
  std::vector<double> found = nearest_distances(merged);
  std::sort(found.begin(), found.end());
  CHECK(found == nearest);
}

TEST_CASE("The nearest point to any place is found, within a limit or without") {
  const Window window = window_of(kPlot, kUtm);
  const Pattern pattern = clustered_points(window, GENERATE(2, 30), 12, GENERATE(0.01, 4.0), 4);
  const PointStrips strips(pattern);
  for (const Vec2 p :
       uniform_points(window_of("POLYGON((-50 -50, 200 -50, 200 200, -50 200, -50 -50))", kUtm), 200, 5).points) {
    double wanted = kInfinity;
    for (const Vec2 q : pattern.points) wanted = std::min(wanted, norm(p - q));
    REQUIRE(strips.nearest(p) == wanted);
    REQUIRE(strips.nearest(p, 20) == (wanted <= 20 ? wanted : kInfinity));
  }
}

}  // namespace stipple::test
