#include "core/estimators/pairs/k_function.h"
#include "core/estimators/pairs/pcf_variance.h"
#include "geometry/base/parallel.h"
#include "tests/support/test.h"

namespace stipple::test {
namespace {

using direct::PairCase;

const std::string kRectangle = "POLYGON((0 0, 90 0, 90 60, 0 60, 0 0))";

std::unique_ptr<PairSummary> summary_of(const Window& window, const PairCase& which) {
  Log log;
  const PairSettings settings{which.max_distance, which.steps, which.correction, which.unbiased};
  if (!which.smoother) return std::make_unique<KFunction>(window, settings, log);
  return std::make_unique<PairCorrelation>(window, settings, RingKernel{*which.smoother, which.reflect}, log);
}

std::vector<double> estimate(const Window& window, const Pattern& pattern, const PairCase& settings) {
  Log log;
  return summary_of(window, settings)->curve({pattern}, log);
}

void check_against_direct_sum(const Window& window, const Pattern& first, const Pattern* second,
                              const PairCase& settings, double tolerance) {
  Log log;
  const auto summary = summary_of(window, settings);
  const Sample sample{first, second != nullptr ? std::optional(*second) : std::nullopt};
  const auto wanted =
      direct::second_order(window, first, second, settings, [&](double r) { return summary->mean_share(r); });
  on_every_simd_target([&](const char* target) {
    INFO(target << ", correction " << static_cast<int>(settings.correction));
    CHECK(worst_error(summary->curve(sample, log), wanted) < tolerance);
  });
}

auto corrections() {
  return Catch::Generators::values({Correction::None, Correction::Ohser, Correction::Translation, Correction::Ripley});
}
auto kernels() {
  return Catch::Generators::values({Kernel::Uniform, Kernel::Epanechnikov, Kernel::Quartic, Kernel::Gaussian});
}

}  // namespace

TEST_CASE("g and K equal the direct sums in a holed window, with every correction") {
  const Window window = window_of(kPlot, kUtm);
  Pattern pattern = clustered_points(window, 14, 10, 3, 1);
  pattern.points.insert(pattern.points.end(), {kUtm, kUtm + Vec2{40, -3}, pattern.points[0]});
  PairCase settings{.max_distance = 18, .steps = 30, .correction = GENERATE(corrections())};
  const double tolerance = settings.correction == Correction::Translation ? 1e-4 : 1e-7;
  check_against_direct_sum(window, pattern, nullptr, settings, tolerance);
  settings.smoother = Smoother{Kernel::Epanechnikov, 1.7};
  check_against_direct_sum(window, pattern, nullptr, settings, tolerance);
}

TEST_CASE("g equals the direct sum for every kernel, however it fits the steps") {
  const Window window = window_of(kRectangle, kUtm);
  const Smoother smoother{GENERATE(kernels()), GENERATE(0.02, 0.25, 0.5, 1.3, 14.0)};
  const PairCase settings{
      .max_distance = 10, .steps = 20, .smoother = smoother, .reflect = GENERATE(true, false), .unbiased = false};
  check_against_direct_sum(window, clustered_points(window, 10, 15, 2, 2), nullptr, settings, 1e-6);
}

TEST_CASE("Two types and weighted points equal the direct sums") {
  const Window window = window_of(kRectangle);
  const Pattern first = with_weights(uniform_points(window, 90, 3), 3);
  const Pattern second = uniform_points(window, 60, 4);
  const PairCase settings{
      .max_distance = 15, .steps = 7, .correction = GENERATE(corrections()), .smoother = Smoother{Kernel::Quartic, 3}};
  check_against_direct_sum(window, first, nullptr, settings, 1e-7);
  check_against_direct_sum(window, first, &second, settings, 1e-7);
  check_against_direct_sum(window, second, &first, {.max_distance = 15, .steps = 7, .correction = settings.correction},
                           1e-7);
}

TEST_CASE("K at geometric steps equals the direct sum at each") {
  Log log;
  const Window window = window_of(kPlot, kUtm);
  Pattern pattern = clustered_points(window, 8, 12, 1, 5);
  pattern.points.push_back(pattern.points[0]);
  const Correction correction = GENERATE(Correction::Ohser, Correction::Ripley);
  const KFunction k(window, {.max_distance = 20, .steps = 97, .correction = correction, .min_distance = 20.0 / 256},
                    log);
  std::vector<double> wanted;
  for (const double r : k.distances()) {
    wanted.push_back(direct::second_order(window, pattern, nullptr,
                                          {.max_distance = r, .steps = 1, .correction = correction},
                                          [&](double d) { return k.mean_share(d); })[0]);
  }
  CHECK(worst_error(k.curve({pattern}, log), wanted) < 1e-5);
}

TEST_CASE("A cluster with more neighbours than one batch holds is counted in full") {
  const Window window = window_of(kRectangle);
  const Pattern crowd = uniform_points(window_of("POLYGON((0 0, 3 0, 3 3, 0 3, 0 0))"), 9000, 5);
  const Pattern few{{{1, 1}, {0.2, 2}, {4, 4}}};
  check_against_direct_sum(window, few, &crowd, {.max_distance = 5, .steps = 5, .correction = Correction::Ripley},
                           1e-7);
}

TEST_CASE("On a lattice of rounded coordinates a pair at exactly r is within r") {
  const Window window = window_of("POLYGON((0 0, 1 0, 1 1, 0 1, 0 0))", kUtm);
  Pattern lattice;
  for (int i = 0; i < 100; ++i) lattice.points.push_back(kUtm + Vec2{0.1 * (i % 10), std::floor(i / 10.0) / 10});
  const auto k = estimate(window, lattice, {.max_distance = 0.2, .steps = 2, .correction = Correction::None});
  CHECK(worst_error(k, {2 * 180 / 9900.0, 2 * (180 + 162 + 160) / 9900.0}) < 1e-12);
  const auto g = estimate(
      window, lattice,
      {.max_distance = 0.15, .steps = 1, .correction = Correction::None, .smoother = Smoother{Kernel::Uniform, 0.05}});
  CHECK(g[0] == Approx((180 + 162 + 160) * 10 / (kPi * 0.15) / 9900));
}

TEST_CASE("Translation weights hold on a grid whose shifts lie on the window's kinks") {
  const Window window = window_of("POLYGON((0 0, 12 0, 12 5, 7 5, 5 11, 0 11, 0 0), (2 2, 4 2, 4 3, 2 3, 2 2))");
  Pattern grid;
  for (int i = 0; i < 169; ++i) {
    if (const Vec2 p{1.0 * (i % 13), std::floor(i / 13.0)}; window.contains(p)) grid.points.push_back(p);
  }
  check_against_direct_sum(window, grid, nullptr,
                           {.max_distance = 4.3, .steps = 9, .correction = Correction::Translation}, 1e-4);
}

TEST_CASE("Random points have K = pi r^2 and g = 1, also near zero") {
  const Window window = window_of(kPlot);
  const Pattern pattern = uniform_points(window, 20000, 6);
  const auto correction = GENERATE(Correction::Ohser, Correction::Translation, Correction::Ripley);
  CHECK(worst_error(estimate(window, pattern, {.max_distance = 9, .steps = 3, .correction = correction}),
                    {9 * kPi, 36 * kPi, 81 * kPi}) < 0.01);
  const auto g = estimate(
      window, pattern,
      {.max_distance = 2, .steps = 20, .correction = correction, .smoother = Smoother{Kernel::Epanechnikov, 1}});
  CHECK(worst_error(g, std::vector(20, 1.0)) < 0.025);
}

TEST_CASE("g survives shifting, scaling, reordering and any number of threads") {
  const Window window = window_of(kPlot);
  const Pattern pattern = clustered_points(window, 100, 20, 3, 7);
  const PairCase settings{
      .max_distance = 12, .correction = GENERATE(corrections()), .smoother = Smoother{Kernel::Epanechnikov, 1}};
  const std::vector<double> wanted = estimate(window, pattern, settings);

  Pattern moved = pattern;
  std::reverse(moved.points.begin(), moved.points.end());
  with_threads(1, [&] { CHECK(estimate(window, moved, settings) == wanted); });
  for (Vec2& p : moved.points) p = 1000 * p + kUtm;
  PairCase larger = settings;
  larger.max_distance *= 1000;
  larger.smoother->bandwidth *= 1000;
  CHECK(worst_error(estimate(window_of(kPlot, kUtm, 1000), moved, larger), wanted) < 1e-7);
}

TEST_CASE("In a thin strip weights are capped and counted, and g is null") {
  Log log;
  const Window strip = window_of("POLYGON((0 0, 100 0, 100 0.5, 0 0.5, 0 0))");
  const Pattern three{{{1, 0.25}, {2, 0.25}, {61, 0.25}}};
  for (const Correction correction : {Correction::Ohser, Correction::Ripley}) {
    const PairCase settings{.max_distance = 70, .steps = 7, .correction = correction};
    CHECK(summary_of(strip, settings)->estimate({three}, log).capped == (correction == Correction::Ripley ? 4 : 2));
    check_against_direct_sum(strip, three, nullptr, settings, 1e-7);
  }
  const auto g =
      estimate(strip, three, {.max_distance = 70, .steps = 7, .smoother = Smoother{Kernel::Epanechnikov, 2}});
  CHECK(g[0] == 0);
  CHECK(std::isnan(g[5]));
}

TEST_CASE("The exact variance matches simulation for every kernel and for Ripley's weights, also near zero") {
  Log log;
  const Window window = window_of(kPlot);
  const auto [kernel, correction] =
      GENERATE(std::pair(Kernel::Uniform, Correction::Ohser), std::pair(Kernel::Epanechnikov, Correction::Ohser),
               std::pair(Kernel::Quartic, Correction::Ohser), std::pair(Kernel::Gaussian, Correction::Ohser),
               std::pair(Kernel::Epanechnikov, Correction::Ripley));
  const PairCorrelation estimator(window, {.max_distance = 24, .steps = 16, .correction = correction},
                                  {Smoother::like_interval(kernel, 3)}, log);
  constexpr std::size_t kRuns = 12000;
  std::vector<std::vector<double>> curves(kRuns);
  parallel_for(kRuns, [&](std::size_t run) {
    Monitor quiet;
    curves[run] = estimator.curve({uniform_points(window, 80, run)}, quiet);
  });
  std::vector<double> simulated;
  for (std::size_t k = 0; k < 16; ++k) {
    Vec2 moments;
    for (const auto& curve : curves) moments = moments + (curve[k] / kRuns) * Vec2{1, curve[k]};
    simulated.push_back(std::sqrt(moments.y - square(moments.x)));
  }
  CHECK(worst_error(exact_deviations(estimator, 80, log).g_poisson, simulated) < 0.03);
}

TEST_CASE("The approximate variance gives the bounds of the 1993 paper's Table 1") {
  Log log;
  const Window window = window_of("POLYGON((0 0, 10 0, 10 10, 0 10, 0 0))");
  const auto row =
      GENERATE(std::array{0.079, 0.608, 0.729}, std::array{0.158, 0.551, 0.690}, std::array{0.316, 0.506, 0.670});
  const PairCorrelation estimator(window, {.max_distance = 1, .steps = 1}, {{Kernel::Epanechnikov, row[0]}}, log);
  const PcfDeviations paper = approximate_deviations(estimator, 200, log);
  CHECK(worst_error({paper.rho_low[0], paper.rho_high[0]}, {row[1], row[2]}) < 0.006);
  const double exact = exact_deviations(estimator, 200, log).rho[0];
  CHECK(exact > row[1]);
  CHECK(exact < row[2]);
}

TEST_CASE("The sums of tiles add up to those of the whole window") {
  Log log;
  const Window window = window_of(kPlot);
  Sample whole{clustered_points(window, 30, 10, 3, 8)};
  if (GENERATE(false, true)) whole.first = with_weights(whole.first, 8);
  if (GENERATE(false, true)) whole.second = uniform_points(window, 200, 9);
  PairCase which{.max_distance = 12, .steps = 24, .correction = GENERATE(corrections())};
  if (GENERATE(false, true)) which.smoother = Smoother{Kernel::Epanechnikov, 2};
  const auto summary = summary_of(window, which);

  const auto part = [&](const auto& holds) {
    const auto select = [&](const Pattern& all) {
      Pattern kept;
      for (std::size_t i = 0; i < all.size(); ++i) {
        if (!holds(all.points[i].x)) continue;
        kept.points.push_back(all.points[i]);
        if (!all.weights.empty()) kept.weights.push_back(all.weights[i]);
      }
      return kept;
    };
    return Sample{select(whole.first), whole.second ? std::optional(select(*whole.second)) : std::nullopt};
  };
  const auto tally = [&](Interval tile) {
    const auto inside = [&](double x) { return x >= tile.from && x < tile.to; };
    const auto near = [&](double x) {
      return !inside(x) && x >= tile.from - summary->margin() && x <= tile.to + summary->margin();
    };
    return summary->tally(part(inside), part(near), log);
  };
  PairSums sums = tally({-99, -50});  // It holds no point.
  for (const Interval tile : {Interval{-50, 30}, {30, 35}, {35, 200}}) sums += tally(tile);
  CHECK(worst_error(summary->finish(sums).values, summary->curve(whole, log)) < 1e-11);
}

}  // namespace stipple::test
