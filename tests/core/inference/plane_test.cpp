#include "core/estimators/pairs/k_function.h"
#include "core/inference/curve_test.h"
#include "core/inference/nulls/plane_nulls.h"
#include "core/inference/plane/pair_check.h"
#include "tests/support/test.h"

namespace stipple::test {

TEST_CASE("The ladder's counts equal the direct sums, and their moments those of simulations") {
  Log log;
  const Window window = window_of(kPlot, kUtm);
  const Pattern pattern = with_weights(uniform_points(window, 300, 1), 1);
  const std::vector<double> ladder = pair_ladder(300, 300 * 299 / window.area(), 20);
  const auto direct_counts = [&](const Sample& sample, Monitor& /*monitor*/) {
    std::vector<double> sums(ladder.size());
    for (std::size_t i = 0; i < pattern.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        const double d = norm(sample.first.points[i] - sample.first.points[j]);
        for (std::size_t k = ladder.size(); k-- > 0 && d <= ladder[k];)
          sums[k] += pattern.weights[i] * pattern.weights[j];
      }
    }
    return sums;
  };
  const std::vector<Count> counts = count_pairs(PointStrips(pattern), window, {}, ladder, log);
  const std::vector<double> wanted = direct_counts({pattern}, log);
  const Ensemble simulated =
      simulate(independent_points(window, {pattern.points}, {}, {}, log), {800}, "", log, direct_counts);
  for (std::size_t k = 0; k < ladder.size(); ++k) {
    double mean = 0;
    double variance = 0;
    for (const auto& curve : simulated) mean += curve[k] / 800;
    for (const auto& curve : simulated) variance += square(curve[k] - mean) / 799;
    CHECK(counts[k].observed == Approx(wanted[k]));
    CHECK(std::abs(counts[k].mean - mean) < 0.35 * std::sqrt(variance));
    // It includes the doubt in its own mean, which raises it by up to a fifth.
    CHECK(counts[k].variance / variance == Approx(1.1).margin(0.3));
  }
}

TEST_CASE("Simulations in the hull keep its vertices, and have the mean that is given for them") {
  Log log;
  const Pattern pattern = uniform_points(window_of("POLYGON((0 0, 100 0, 100 100, 0 100, 0 0))"), 30, 2);
  const Window hull(dissolve({convex_hull(pattern.points)}));
  const PlanarRecording recording = PlanarRecording::of(pattern.points, hull, true, 0);
  CHECK(recording.fixed.size() == hull.polygons()[0][0].size() - 1);
  const Null<Sample> null = independent_points(hull, pattern, recording, {}, log);
  Random random(1, Random::Use::Envelope, 0);
  CHECK(dissolve({convex_hull(null.draw(random, log).first.points)}).area == Approx(hull.area()));

  const KFunction k(hull, {.max_distance = 24, .steps = 3, .unbiased = GENERATE(true, false)}, log);
  const std::vector<double> simulated = test_curves(null, k, k.curves({pattern}, log), {8000}, log).envelopes[0].mean;
  CHECK(worst_error(mean_given(recording.fixed, 30, k, log), simulated) < 0.015);
  CHECK(worst_error(k.random_values(), simulated) > 0.1);
}

TEST_CASE("Simulated points are rounded as the data is, but an orchard is not taken for rounding") {
  Log log;
  const Window window = window_of("POLYGON((0 0, 20 0, 20 20, 0 20, 0 0))", kUtm);
  Pattern rounded = uniform_points(window, 200, 3);
  for (Vec2& p : rounded.points) p = {std::round(p.x), std::round(p.y * 2) / 2};
  const PlanarRecording recording = PlanarRecording::of(rounded.points, window, false, PointStrips(rounded).repeats());
  CHECK(recording.cell() == Vec2{1, 0.5});
  Random random(1, Random::Use::Envelope, 0);
  const Pattern drawn = independent_points(window, rounded, recording, {}, log).draw(random, log).first;
  CHECK(PlanarRecording::of(drawn.points, window, false, 1).cell() == Vec2{1, 0.5});

  Path orchard;
  for (int i = 0; i < 100; ++i) orchard.push_back(kUtm + Vec2{1.0 + 2 * (i % 10), 1 + 2 * std::floor(i / 10.0)});
  CHECK_FALSE(PlanarRecording::of(orchard, window, false, 0).grid);
}

}  // namespace stipple::test
