#include "core/estimators/surface/adaptive_surface.h"
#include "core/estimators/surface/planar_bandwidth.h"
#include "geometry/plane/set_covariance.h"
#include "tests/support/test.h"

namespace stipple::test {
namespace {

auto planar_kernels() {
  return Catch::Generators::values({Kernel::Uniform, Kernel::Epanechnikov, Kernel::Quartic, Kernel::Gaussian});
}

std::shared_ptr<const Window> plot() { return std::make_shared<Window>(window_of(kPlot, kUtm)); }

double total(const std::vector<double>& values, const Grid& grid) {
  double sum = 0;
  for (const double value : values) sum += std::isnan(value) ? 0 : value * grid.cell.x * grid.cell.y;
  return sum;
}

void check_best_against_whole(const PointStrips& points, const Window& window, double top, double budget) {
  Log log;
  const Criterion whole = planar_criterion(points, window, top, log, Criterion::Search::Whole, budget);
  const Criterion best = planar_criterion(points, window, top, log, Criterion::Search::Best, budget);
  REQUIRE(best.lowest() == whole.lowest());
  CHECK(best.m[best.lowest()] == Approx(whole.m[whole.lowest()]).epsilon(1e-9));
  CHECK(best.near_best().from == whole.near_best().from);
  CHECK(best.near_best().to == whole.near_best().to);
}

}  // namespace

TEST_CASE("Every kernel integrates to 1 and has its stated variance") {
  const Smoother smoother{GENERATE(planar_kernels()), 2};
  constexpr int kSteps = 20000;
  const double width = smoother.reach() / kSteps;
  std::vector<double> sums(5);
  for (int i = 0; i < kSteps; ++i) {
    const double s = (i + 0.5) * width;
    const double line = 2 * smoother.density(s) * width;
    const double ring = 2 * kPi * s * smoother.planar_density(s * s) * width;
    const std::array terms{line, line * s * s, line * smoother.density(s), ring, ring * s * s / 2};
    for (std::size_t k = 0; k < terms.size(); ++k) sums[k] += terms[k];
  }
  CHECK(worst_error(sums, {1, square(smoother.sd()), smoother.roughness(), 1, square(smoother.planar_sd())}) < 1e-6);
}

TEST_CASE("The kernel's mass in the window equals a sum over rings") {
  const auto window = plot();
  const Smoother smoother{GENERATE(planar_kernels()), GENERATE(4.0, 25.0)};
  Path places = uniform_points(*window, 25, 1).points;
  places.insert(places.end(), {kUtm, kUtm + Vec2{40, -3}, kUtm + Vec2{108, 60}});
  std::vector<double> wanted;
  for (const Vec2 p : places) wanted.push_back(direct::kernel_mass(*window, p, smoother));
  Log log;
  on_every_simd_target([&](const char* target) {
    INFO(target);
    CHECK(worst_error(KernelMass(*window, smoother).at(places, log), wanted) < 2e-5);
  });
  CHECK(worst_error(KernelMass(*window, smoother, 700'000).at(places, log), wanted) < 3e-4);
}

TEST_CASE("An adaptive map equals the direct sum with a bandwidth for each point") {
  Log log;
  const auto window = plot();
  Pattern pattern = with_weights(clustered_points(*window, 4, 15, 2, 3), 3);
  pattern.points.push_back(kUtm + Vec2{108, 58});
  pattern.weights.push_back(0.1);
  const Smoother pilot{GENERATE(planar_kernels()), 5};
  const std::vector<double> fixed =
      IntensitySurface(window, PointStrips(pattern), pilot, EdgeCorrection::Location, log).at(pattern.points, log);
  Vec2 logs;
  for (std::size_t i = 0; i < fixed.size(); ++i) logs = logs + pattern.weights[i] * Vec2{std::log(fixed[i]), 1};

  const Grid grid{kUtm + Vec2{-10.03, 92.01}, {0.83, 0.71}, 150, 140};
  std::vector<double> wanted(grid.size());
  for (std::size_t i = 0; i < fixed.size(); ++i) {
    const Smoother own{pilot.kernel, 5 * std::min(std::sqrt(std::exp(logs.x / logs.y) / fixed[i]), 5.0)};
    const double weight = pattern.weights[i] / direct::kernel_mass(*window, pattern.points[i], own);
    for (std::size_t cell = 0; cell < grid.size(); ++cell)
      wanted[cell] += weight * direct::planar_kernel(own, norm(grid.centre(cell) - pattern.points[i]));
  }
  Path centres;
  for (std::size_t cell = 0; cell < grid.size(); ++cell) {
    if (!direct::inside(*window, centres.emplace_back(grid.centre(cell)))) wanted[cell] = kNull;
  }
  const AdaptiveSurface surface(window, PointStrips(pattern), pilot, true, log);
  CHECK(surface.bandwidths().to == 25);
  on_every_simd_target([&](const char* target) {
    INFO(target);
    CHECK(worst_error(surface.on_grid(grid), wanted) < 1e-4);
  });
  CHECK(worst_error(surface.at(centres, log), wanted) < 1e-4);
}

TEST_CASE("Cells equal the direct sum whether the kernel spans a fraction of one or hundreds") {
  const auto window = plot();
  const Pattern pattern = with_weights(clustered_points(*window, 20, 10, 3, 2), 2);
  const Smoother smoother{GENERATE(planar_kernels()), GENERATE(0.4, 1.2, 6.0, 70.0)};
  const Grid grid{kUtm + Vec2{-10.03, 92.01}, {0.43, 0.71}, 300, 140};
  const KernelMass mass(*window, smoother);
  BoundaryView view(*window);
  constexpr std::size_t kStride = 7;
  std::vector<double> wanted;
  for (std::size_t i = 0; i < grid.size(); i += kStride) {
    const Vec2 p{grid.x(i % grid.columns), grid.y(i / grid.columns)};
    wanted.push_back(direct::inside(*window, p) ? direct::kernel_sum(pattern, smoother, p) / mass.exact(view, p)
                                                : kNull);
  }
  on_every_simd_target([&](const char* target) {
    INFO(target << ", kernel " << static_cast<int>(smoother.kernel) << ", bandwidth " << smoother.bandwidth);
    Log log;
    const std::vector<double> values =
        IntensitySurface(window, PointStrips(pattern), smoother, EdgeCorrection::Location, log).on_grid(grid);
    std::vector<double> sample;
    for (std::size_t i = 0; i < values.size(); i += kStride) sample.push_back(values[i]);
    CHECK(worst_error(sample, wanted) < 1e-3);
    CHECK(std::none_of(values.begin(), values.end(), [](double value) { return value < 0; }));
  });
}

TEST_CASE("Values at points, with and without their own kernel, equal the direct sum") {
  const auto window = plot();
  const Pattern pattern = with_weights(clustered_points(*window, 40, 15, 3, 3), 3);
  const Smoother smoother{GENERATE(planar_kernels()), GENERATE(1.0, 9.0)};
  std::vector<double> with_own;
  std::vector<double> without;
  for (std::size_t i = 0; i < pattern.size(); ++i) {
    with_own.push_back(direct::kernel_sum(pattern, smoother, pattern.points[i]));
    without.push_back(with_own[i] - pattern.weights[i] * direct::planar_kernel(smoother, 0));
  }
  on_every_simd_target([&](const char* target) {
    INFO(target);
    Log log;
    CHECK(worst_error(KernelSum(pattern, smoother).at(pattern.points, log), with_own) < 2e-4);
    CHECK(worst_error(KernelSum(pattern, smoother).leaving_out(pattern, log), without) < 2e-4);
  });
}

TEST_CASE("A uniform pattern is flat up to the edge, and the event correction keeps the total") {
  const auto window = std::make_shared<Window>(window_of("POLYGON((0 0, 60 0, 60 20, 25 20, 25 50, 0 50, 0 0))"));
  Pattern lattice;
  const Grid fine = Grid::covering(window->bounds(), 0.125);
  for (std::size_t i = 0; i < fine.size(); ++i) {
    if (const Vec2 p{fine.x(i % fine.columns), fine.y(i / fine.columns)}; window->contains(p))
      lattice.points.push_back(p);
  }
  Log log;
  const Smoother smoother = Smoother::with_planar_sd(GENERATE(planar_kernels()), 4);
  const Grid grid = Grid::covering(window->bounds(), 0.2);
  double worst = 0;
  for (const double value :
       IntensitySurface(window, PointStrips(lattice), smoother, EdgeCorrection::Location, log).on_grid(grid))
    worst = std::fmax(worst, std::abs(value / 64 - 1));
  CHECK(worst < 0.005);
  const Pattern few = uniform_points(*window, 50, 4);
  CHECK(total(IntensitySurface(window, PointStrips(few), smoother, EdgeCorrection::Event, log).on_grid(grid), grid) ==
        Approx(50).epsilon(1e-3));
  CHECK(total(IntensitySurface(window, PointStrips(few), smoother, EdgeCorrection::None, log).on_grid(grid), grid) <
        45);
}

TEST_CASE("The planar criterion equals the direct sum") {
  Log log;
  const auto window = plot();
  const Pattern pattern = with_weights(clustered_points(*window, 20, 10, 2.5, 5), 5);
  const auto covariance = fast_covariance(*window, 25, false, log);
  const auto wanted =
      direct::planar_criterion(*window, pattern, planar_criterion(PointStrips(pattern), *window, 12, log).t,
                               [&](double r) { return covariance->mean(r); });
  on_every_simd_target([&](const char* target) {
    INFO(target);
    CHECK(worst_error(planar_criterion(PointStrips(pattern), *window, 12, log).m, wanted) < 1e-4);
  });
}

TEST_CASE("Thinning at long range leaves the criterion's choice alone, and is reported") {
  Log log;
  const auto window = plot();
  const Pattern pattern = clustered_points(*window, 300, 30, 1, 6);
  const Criterion whole = planar_criterion(PointStrips(pattern), *window, 12, log);
  CHECK(log.text.empty());
  const Criterion thinned = planar_criterion(PointStrips(pattern), *window, 12, log, Criterion::Search::Whole, 1e6);
  CHECK(has(log.text, "sample"));
  CHECK(thinned.lowest() == whole.lowest());
  CHECK(worst_error(thinned.m, whole.m) < 0.03);
}

TEST_CASE("A search for the best planar radius ends where the whole search does") {
  const auto window = plot();
  const auto seed = GENERATE(1, 2);
  Pattern two_scales = clustered_points(*window, 40, 100, 4, seed);
  for (const Vec2 p : clustered_points(*window, 200, 3, 0.15, seed + 9).points) two_scales.points.push_back(p);
  for (const Pattern& pattern :
       {clustered_points(*window, 300, 20, 0.3, seed), clustered_points(*window, 8, 700, 3, seed),
        with_weights(clustered_points(*window, 100, 50, 1, seed), seed), uniform_points(*window, 5000, seed),
        two_scales}) {
    // The first budget leaves the whole search exact, and the second has it sample too.
    for (const double budget : {1e7, 1e6}) check_best_against_whole(PointStrips(pattern), *window, 12, budget);
  }
}

// Above 200,000 points the first pass stops sampling early, and only guesses at the shortest distances.
TEST_CASE("A search for the best planar radius among very many points ends where the whole search does") {
  const auto window = plot();
  // The best radius rests on guessed distances alone for the tight clusters, and on sampled ones too for the loose.
  const Pattern pattern = clustered_points(*window, 20'000, 20, GENERATE(0.03, 0.25), 1);
  REQUIRE(pattern.size() > 350'000);
  check_best_against_whole(PointStrips(pattern), *window, 0.7, 2e8);
}

TEST_CASE("Scott's rule has its formula, and cross-validation finds the greatest likelihood") {
  CHECK(scott_sd(PointStrips({{{0, 0}, {2, 0}, {0, 4}, {2, 4}}})) ==
        Approx(std::sqrt(10.0 / 3) * std::pow(4, -1.0 / 6)));
  Log log;
  const auto window = plot();
  const Pattern pattern = clustered_points(*window, 12, 12, 3, 7);
  const auto likelihood = [&](double sd) {
    const Smoother smoother{Kernel::Gaussian, sd};
    Pattern corrected{pattern.points, KernelMass(*window, smoother).at(pattern.points, log)};
    for (double& weight : corrected.weights) weight = 1 / weight;
    double sum = 0;
    for (std::size_t i = 0; i < pattern.size(); ++i) {
      sum += std::log(direct::kernel_sum(corrected, smoother, pattern.points[i]) -
                      corrected.weights[i] * direct::planar_kernel(smoother, 0));
    }
    return sum;
  };
  const double best = likelihood_sd(PointStrips(pattern), *window, 60, log);
  for (const double factor : {0.8, 0.95, 1.05, 1.5, 4.0}) CHECK(likelihood(best) > likelihood(factor * best));
}

}  // namespace stipple::test
