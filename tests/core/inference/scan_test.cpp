#include "core/inference/plane/scan.h"

#include <map>
#include <numeric>

#include "core/inference/excess.h"
#include "core/inference/hotspots.h"
#include "geometry/plane/contour.h"
#include "tests/support/test.h"

namespace stipple::test {

TEST_CASE("The excess in the plane equals the direct sums over the points' cells") {
  const Window window = window_of(kPlot, kUtm);
  const Sample sample{with_weights(clustered_points(window, 6, GENERATE(10, 300), 5, 1), 1),
                      with_weights(uniform_points(window, 300, 2), 2)};
  const Background background(window, sample, std::nullopt);
  const Smoother smoother{GENERATE(Kernel::Epanechnikov, Kernel::Quartic), 12};
  const PlaneScan scan(background, smoother);
  const Grid grid = scan.grid_about(0);
  const auto gathered = [&](Vec2 p) {
    return Vec2{grid.x(static_cast<std::size_t>((p.x - grid.corner.x) / grid.cell.x)),
                grid.y(static_cast<std::size_t>((grid.corner.y - p.y) / grid.cell.y))};
  };

  const Pattern all = sample.pooled();
  const double share = std::reduce(sample.first.weights.begin(), sample.first.weights.end()) /
                       std::reduce(all.weights.begin(), all.weights.end());
  const std::vector<double> z = scan.z(sample.first);
  double greatest = 0;
  for (std::size_t cell = 0; cell < z.size(); ++cell) {
    if (std::isnan(z[cell])) continue;
    double c = 0;
    double e = 0;
    double v = 0;
    for (std::size_t i = 0; i < all.size(); ++i) {
      const double k = direct::planar_kernel(smoother, norm(gathered(all.points[i]) - grid.centre(cell)));
      c += i < sample.first.size() ? all.weights[i] * k : 0;
      e += share * all.weights[i] * k;
      v += share * all.weights[i] * k * k * (1 - share);
    }
    INFO("cell " << cell << ": " << c << " of " << e << ", with variance " << v);
    REQUIRE(z[cell] == Approx(standardised_excess(c * e / v, e * e / v)).margin(1e-6));
    greatest = std::max(greatest, std::abs(z[cell]));
  }
  CHECK(greatest > 3);
  CHECK(scan.greatest(sample.first, 0) == greatest);
}

TEST_CASE("A stencil smooths a grid as stamping each cell does") {
  const std::size_t radius = GENERATE(1, 4);
  const std::size_t columns = GENERATE(9, 37);
  const Stencil stencil(radius, [](double squared) { return 1 / (1 + squared); });
  std::vector<double> cells(12 * columns);
  std::vector<double> stamped(cells.size());
  Random random(1, Random::Use::Thinning, 0);
  for (std::size_t row = radius; row < 12 - radius; ++row) {
    for (std::size_t cell = row * columns + radius; cell < (row + 1) * columns - radius; ++cell) {
      cells[cell] = random.uniform();
      stencil.around(cell, columns, [&](std::size_t other, double height) { stamped[other] += height * cells[cell]; });
    }
  }
  on_every_simd_target([&](const char*) { CHECK(worst_error(stencil.smoothed(cells, columns), stamped) < 1e-14); });
}

TEST_CASE("A search that stops early has the verdict of the whole one") {
  Log log;
  const ByChance gumbel = [](Random& random, Monitor&) { return 4.5 - 0.25 * std::log(-std::log(random.uniform())); };
  std::map<bool, int> stops;
  for (std::uint64_t seed = 1; seed <= 150; ++seed) {
    const Testing whole{.simulations = 999, .seed = seed};
    const double observed = 4 + square(static_cast<double>(seed) / 50);
    const bool rejects = whole.rejects(Maxima(simulate(whole, "", log, gumbel)).p_value(observed));
    Testing testing = whole;
    const std::vector<double> maxima = maxima_until_settled(gumbel, observed, testing, log);
    CHECK(maxima.size() == testing.simulations);
    CHECK(testing.rejects(Maxima(maxima).p_value(observed)) == rejects);
    stops[rejects] += maxima.size() == 199 ? 1 : 0;
  }
  CHECK(stops[false] > 30);
  CHECK(stops[true] > 30);
}

TEST_CASE("Against uniform points, an empty place expects the kernel's effective area") {
  const Window window = window_of("POLYGON((0 0, 100 0, 100 100, 0 100, 0 0))");
  const Sample corner{{std::vector(500, Vec2{1, 1})}};
  const PlaneScan scan(Background(window, corner, std::nullopt), {Kernel::Quartic, 10});
  const double z =
      scan.z(corner.first)[scan.grid_about(0).rows / 2 * scan.grid_about(0).columns + scan.grid_about(0).columns / 2];
  CHECK(z * z / 2 == Approx(0.05 * 5 * kPi * 100 / 9).epsilon(0.01));
}

TEST_CASE("A fine scan of few points visits only their cells, and tallies give the z of the points") {
  const Window window = window_of("POLYGON((0 0, 100 0, 100 100, 0 100, 0 0))");
  const Sample sample{with_weights(uniform_points(window, 40, 1), 2)};
  const Background background(window, sample, std::nullopt);
  const PlaneScan scan(background, {Kernel::Quartic, 2});
  const std::vector<double> z = scan.z(sample.first);
  const double greatest = std::accumulate(z.begin(), z.end(), 0.0, [](double a, double b) { return std::fmax(a, b); });
  // The second call finds the working space as the first has left it.
  for (int call = 0; call < 2; ++call) CHECK(scan.greatest(sample.first, 1) == Approx(greatest).epsilon(1e-12));

  std::vector<Tally> cells;
  for (const double mass : scan.masses(background)) cells.push_back({0, mass, mass * background.dispersion()});
  for (std::size_t i = 0; i < sample.first.size(); ++i)
    cells[scan.cell_of(sample.first.points[i])].count += sample.first.weight(i);
  const std::vector<double> again = scan.z(cells);
  for (std::size_t cell = 0; cell < z.size(); ++cell)
    REQUIRE((std::isnan(z[cell]) ? std::isnan(again[cell]) : again[cell] == Approx(z[cell]).margin(1e-6)));
}

TEST_CASE("The outline of a ring of cells is that ring") {
  const Grid grid{{-10, 10}, {0.25, 0.25}, 80, 80};
  std::vector<std::size_t> cells;
  for (std::size_t cell = 0; cell < grid.size(); ++cell) {
    if (std::abs(norm(grid.centre(cell)) - 6) < 2) cells.push_back(cell);
  }
  const Region ring = outline_of(cells, grid, std::vector(grid.size(), true));
  CHECK(ring.repaired == 0);
  CHECK(ring.polygons.size() == 1);
  CHECK(ring.polygons[0].size() == 2);
  CHECK(ring.area == Approx(kPi * (64 - 16)).epsilon(0.02));
  CHECK(outline_of({cells[0]}, grid, std::vector(grid.size(), true)).area == Approx(0.25 * 0.25 / 2));
  CHECK(outline_of({cells[0]}, grid, std::vector(grid.size(), false)).area == Approx(0.25 * 0.25 * 2));
}

}  // namespace stipple::test
