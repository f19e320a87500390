#include "core/estimators/pairs/k_function.h"
#include "core/estimators/pairs/pair_correlation.h"
#include "core/estimators/trend/kernel_trend.h"
#include "core/estimators/trend/reweighted.h"
#include "tests/support/test.h"

namespace stipple::test {

TEST_CASE("A lone point takes the trend that one neighbour would give") {
  Log log;
  const Window window = window_of("POLYGON((0 0, 100 0, 100 100, 0 100, 0 0))");
  const std::vector<double> trend = KernelTrend(window, 2, 0).at_points({{50, 50}, {52, 50}, {50, 52}, {90, 10}}, log);
  CHECK(trend[0] == Approx(2 * std::exp(-0.5) / (8 * kPi)));
  CHECK(trend[3] == Approx(1 / (8 * kPi)));
}

TEST_CASE("The products of an estimated trend leave out each point with itself") {
  Log log;
  const Window window = window_of(kPlot, kUtm);
  const Pattern pattern = clustered_points(window, 6, 8, 6, 1);
  const Smoother smoother{Kernel::Gaussian, 12};
  PlacePairs at{uniform_points(window, 400, 2).points, {}};
  for (std::uint32_t i = 0; i < 400; ++i) at.pairs.emplace_back(i, i % 3 == 0 ? i : i / 2);
  const std::vector<double> masses = KernelMass(window, smoother).at(at.places, log);
  std::vector<double> wanted;
  for (const auto& [u, v] : at.pairs) {
    double total = 0;
    for (const Vec2 p : pattern.points) {
      const double own = direct::planar_kernel(smoother, norm(at.places[v] - p));
      total += direct::planar_kernel(smoother, norm(at.places[u] - p)) *
               (direct::kernel_sum(pattern, smoother, at.places[v]) - own);
    }
    wanted.push_back(total / (masses[u] * masses[v]));
  }
  CHECK(worst_error(KernelTrend(window, 12, 0).products_at(at, log)(pattern.points, log), wanted) < 1e-3);
}

TEST_CASE("Global reweighting divides by the trend's own set covariance") {
  Log log;
  const Window window = window_of("POLYGON((0 0, 100 0, 100 60, 0 60, 0 0))");
  const Pattern pattern = clustered_points(window, 20, 10, 3, 3);
  const auto n = static_cast<double>(pattern.size());
  const auto shape = [](Vec2 p) { return std::exp(p.x / 30); };
  const double integral = 60 * 30 * std::expm1(100.0 / 30);
  // For this trend the integral of λ(u) λ(u + v) over the window has a closed form.
  const auto covariance = [&](double r) {
    double mean = 0;
    for (int k = 0; k < 200; ++k) {
      const Vec2 v = r * heading((k + 0.5) * kPi / 400);
      mean += (60 - v.y) * std::exp(v.x / 30) * 15 * std::expm1((100 - v.x) / 15) / 200;
    }
    return n * (n - 1) * mean / square(integral);
  };
  const Smoother smoother{Kernel::Epanechnikov, 2};
  std::vector<double> wanted_g(5);
  std::vector<double> wanted_k(5);
  for (std::size_t i = 0; i < pattern.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const double d = norm(pattern.points[i] - pattern.points[j]);
      for (std::size_t k = 0; k < 5 && d < 22; ++k) {
        const double r = 4.0 * static_cast<double>(k + 1);
        wanted_g[k] += direct::kernel(smoother, r - d) / (kPi * r * covariance(r));
        wanted_k[k] += d <= r ? 2 / covariance(d) : 0;
      }
    }
  }
  const GivenTrend trend({shape, shape({100, 0})}, integral);
  const PairCorrelation g(window, {.max_distance = 20, .steps = 5}, {smoother}, log);
  const KFunction k(window, {.max_distance = 20, .steps = 5}, log);
  CHECK(worst_error(GloballyReweighted(g, trend, pattern.points, log).curve({pattern}, log), wanted_g) < 2e-3);
  CHECK(worst_error(GloballyReweighted(k, trend, pattern.points, log).curve({pattern}, log), wanted_k) < 2e-3);
}

TEST_CASE("The lattice of pairs gives an estimated trend's covariance to half a per cent") {
  Log log;
  const Window window = window_of(kPlot);
  const Pattern pattern = clustered_points(window, 8, 15, 8, 4);
  const KernelTrend trend(window, 9, 1'000'000);
  const PairCorrelation g(window, {.max_distance = 24, .steps = 4}, {{Kernel::Epanechnikov, 2}}, log);
  const PairEstimate plain = g.estimate({pattern}, log);
  std::vector<double> wanted;
  for (const double r : g.distances()) {
    PlacePairs at;
    const Grid grid = Grid::covering(window.bounds(), 0.7);
    for (std::size_t i = 0; i < 24 * grid.size(); ++i) {
      const Vec2 u{grid.x(i / 24 % grid.columns), grid.y(i / 24 / grid.columns)};
      const Vec2 v = u + r * heading(static_cast<double>(i % 24) * kPi / 24);
      if (!window.encloses(u) || !window.encloses(v)) continue;
      at.pairs.emplace_back(at.places.size(), at.places.size() + 1);
      at.places.insert(at.places.end(), {u, v});
    }
    double mean = 0;
    for (const double product : trend.products_at(at, log)(pattern.points, log))
      mean += product / static_cast<double>(at.pairs.size());
    wanted.push_back(plain.values[wanted.size()] * plain.lambda2 / mean);
  }
  CHECK(worst_error(GloballyReweighted(g, trend, pattern.points, log).curve({pattern}, log), wanted) < 5e-3);
}

}  // namespace stipple::test
