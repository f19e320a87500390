#include "core/inference/count_scan.h"

#include "core/inference/excess.h"
#include "core/inference/plane/rounding.h"
#include "core/inference/verdict.h"
#include "geometry/plane/cell_areas.h"
#include "tests/support/test.h"

namespace stipple::test {

TEST_CASE("The window's area in each cell is that of GEOS overlay") {
  const Window window = window_of(kPlot, kUtm);
  const Grid grid = CountScan::grid_for(window.bounds(), 7);
  const std::vector<double> areas = cell_areas(window, grid);
  for (std::size_t cell = 0; cell < grid.size(); ++cell) {
    const Box box = Box{grid.centre(cell), grid.centre(cell)}.grown(grid.cell.x / 2);
    REQUIRE(areas[cell] == Approx(intersect({outline(box)}, window.polygons()).area).margin(1e-6));
  }
}

TEST_CASE("The scan of counts finds the square that a direct search does") {
  const Window window = window_of("POLYGON((0 0, 64 0, 64 64, 0 64, 0 0))");
  const Pattern points = clustered_points(window, 30, 8, GENERATE(1.0, 6.0), 3);
  const double intensity = static_cast<double>(points.size()) / window.area();
  const Grid grid = CountScan::grid_for(window.bounds(), 2);
  std::vector<CountScan::Cell> cells(grid.size(), {0, 4 * intensity});
  for (const Vec2 p : points.points) ++cells[grid.cell_of(p)].count;
  CountScan scan;
  scan.add(grid, cells);

  double least = kInfinity;
  Box best;
  for (const int side : {4, 8, 16, 32, 64}) {
    for (int x = 0; x + side <= 64; x += side / 2) {
      for (int y = 0; y + side <= 64; y += side / 2) {
        const Box box{{1.0 * x, 1.0 * y}, {1.0 * x + side, 1.0 * y + side}};
        const auto count =
            std::count_if(points.points.begin(), points.points.end(), [&](Vec2 p) { return box.contains(p); });
        const double z = standardised_excess(static_cast<double>(count), intensity * side * side);
        const double p = 2 * 5 * square(128.0 / side - 1) * std::exp(-z * z / 2);
        if (p < least) std::tie(least, best) = std::pair(p, box);
      }
    }
  }
  CHECK(std::log(scan.peak().p_value) == Approx(std::log(least)));
  const Box found = Box{scan.peak().middle.at, scan.peak().middle.at}.grown(best.width() / 2);
  CHECK(std::count_if(points.points.begin(), points.points.end(), [&](Vec2 p) { return found.contains(p); }) ==
        scan.peak().count);
  CHECK(scan.peak().side == best.width());
}

TEST_CASE("A hard core inside clusters gives two ranges, and a hard core alone gives one") {
  const auto ranges_for = [](const std::vector<double>& rings) {
    std::vector<Count> counts;
    Count within;
    for (const double ring : rings) {
      within += {ring, 100, 100, 100};
      counts.push_back(within);
    }
    return judge(departures_of(counts, {1, 2, 3, 4, 5}), 0.05).ranges;
  };
  const std::vector<Range> both = ranges_for({0, 20, 400, 300, 104});
  REQUIRE(both.size() == 2);
  CHECK((both[0].distances.from == 0 && both[0].distances.to == 2 && both[0].ratio == Approx(0.1)));
  CHECK((both[1].distances.from == 2 && both[1].distances.to == 4 && both[1].ratio == Approx(3.5)));
  CHECK(ranges_for({0, 20, 200, 170, 104}).size() == 1);
  CHECK(ranges_for({2000, 130, 100, 60, 170}).size() == 1);
  CHECK(ranges_for({2000, 200, 200, 200, 200}).size() == 2);
  CHECK(ranges_for({95, 110, 102, 90, 104}).empty());
}

TEST_CASE("Coordinates that were cut down are told from rounded ones, also through a bent projection") {
  const Window window = window_of(kPlot);
  const auto bent = [](Vec2 p) { return Vec2{0.02 * p.x + 1e-5 * kPi * p.y * p.y, 0.01 * p.y}; };
  const auto straight = [](Vec2 p) { return Vec2{(p.x - 0.1 * kPi * p.y * p.y) / 0.02, p.y / 0.01}; };
  const auto warp = [](const Box& box, const auto& map) {
    return Warp(box,
                [&](std::span<Vec2> points) { std::transform(points.begin(), points.end(), points.begin(), map); });
  };
  const Warp to_written = warp(window.bounds(), bent);
  const Reprojection way{to_written, warp(to_written.image(), straight), 1e-12};

  const double below = GENERATE(0.0, 0.5);
  const auto record = [&](Vec2 p) {
    return straight(0.05 * Vec2{std::floor(bent(p).x / 0.05 + below), std::floor(bent(p).y / 0.05 + below)});
  };
  const Path exact = uniform_points(window, 5000, 1).points;
  Path points(exact.size());
  std::transform(exact.begin(), exact.end(), points.begin(), record);
  std::erase_if(points, [&](Vec2 p) { return !window.contains(p); });
  CHECK_FALSE(Rounding::of(points, window.bounds()));
  Rounding grid = Rounding::of(points, window.bounds(), way).value();
  grid.find_truncation(points, window);
  for (const Vec2 p : exact) REQUIRE(norm(grid.recorded(p) - record(p)) < 1e-6);
}

}  // namespace stipple::test
