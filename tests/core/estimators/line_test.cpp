#include "core/estimators/line/line_curves.h"
#include "core/estimators/line/line_profile.h"
#include "core/models/random.h"
#include "geometry/base/numbers.h"
#include "tests/support/test.h"

namespace stipple::test {
namespace {

template <class F>
std::vector<double> each(const std::vector<double>& t, F f) {
  std::vector<double> values(t.size());
  std::transform(t.begin(), t.end(), values.begin(), f);
  return values;
}

Stretch weighted(Stretch stretch) {
  stretch.w = with_weights({Path(stretch.x.size())}, 1).weights;
  return stretch;
}

/// With repeats, events on both ends, and pairs exactly as far apart as one is from an end.
Stretch rounded(Stretch stretch) {
  for (double& x : stretch.x) x = std::round(x * 100) / 100;
  stretch.x.front() = 0;
  stretch.x.back() = stretch.length;
  return stretch;
}

LineCurves curves_of(const std::vector<Stretch>& stretches, std::optional<double> max_distance = {}) {
  Log log;
  return line_curves(stretches, max_distance, log);
}

}  // namespace

TEST_CASE("K and the criterion on a line equal the direct sums") {
  const Stretch plain = clustered_stretch(1, 1);
  for (const Stretch& stretch :
       {plain, weighted(plain), rounded(plain), weighted(rounded(plain)), Stretch{1, {0.1, 0.15, 0.9}},
        Stretch{1, {0, 0.1, 0.2, 0.2, 0.45, 0.7, 1}, {}, rounding_at(1)}}) {
    const LineCurves grid = curves_of({stretch}, 0.5);
    const auto m = each(grid.criterion.t, [&](double t) { return direct::line_criterion(stretch, t); });
    const auto k = each(grid.k.t, [&](double t) { return direct::line_k(stretch, t); });
    on_every_simd_target([&](const char* target) {
      INFO(target);
      const LineCurves curves = curves_of({stretch}, 0.5);
      CHECK(worst_error(curves.criterion.m, m) < 1e-9);
      CHECK(worst_error(curves.k.k, k) < 1e-12);
    });
  }
}

TEST_CASE("The running sums keep their digits far along a long transect") {
  Stretch stretch = clustered_stretch(1, 2);
  stretch.length = 1e5;
  for (double& x : stretch.x) x += 7e4;
  const Criterion criterion = curves_of({stretch}, 0.1).criterion;
  CHECK(worst_error(criterion.m, each(criterion.t, [&](double t) { return direct::line_criterion(stretch, t); })) <
        1e-6);
}

TEST_CASE("The profile equals the direct sum for every kernel, by either algorithm") {
  const Stretch stretch = weighted(rounded(clustered_stretch(1, 3)));
  const Smoother smoother{GENERATE(Kernel::Uniform, Kernel::Epanechnikov, Kernel::Quartic, Kernel::Gaussian),
                          GENERATE(0.025, 0.0731, 1.4)};
  const Pieces pieces{1, GENERATE(0.01, 0.0173)};
  std::vector<double> wanted;
  for (std::size_t k = 0; k < pieces.size(); ++k)
    wanted.push_back(direct::line_intensity(stretch, smoother, pieces.middle(k)));
  on_every_simd_target([&](const char* target) {
    INFO(target);
    Log log;
    for (const std::size_t expected_events : {1, 1'000'000}) {
      CHECK(worst_error(Profiler(pieces, smoother, expected_events, stretch.rounding).intensity(stretch, log), wanted) <
            1e-6);
    }
  });
}

TEST_CASE("The chosen radius survives scaling and doubling, and K's variance is Diggle's") {
  const Stretch stretch = clustered_stretch(2, 4);
  const Criterion wanted = curves_of({stretch}).criterion;
  Stretch changed{2000, {}, {}, rounding_at(2000)};
  for (auto x = stretch.x.rbegin(); x != stretch.x.rend(); ++x) changed.x.insert(changed.x.end(), 2, 1000 * (2 - *x));
  const Criterion got = curves_of({changed}).criterion;
  CHECK(got.lowest() == wanted.lowest());
  CHECK(worst_error(got.m, wanted.m) < 1e-7);

  const LineK k = curves_of({{168, even_steps(168, 246)}}, 5).k;
  CHECK(k.t.back() == 5);
  CHECK(k.sd.back() == Approx(0.235).margin(0.0005));
}

TEST_CASE("Stretches are pooled by their events, and short ones are left out of the criterion") {
  const std::vector<Stretch> stretches{
      clustered_stretch(2, 5), clustered_stretch(2.2, 6), clustered_stretch(0.4, 7), {3}};
  REQUIRE(median_length(stretches) == 2);
  const LineCurves curves = curves_of(stretches);
  const auto pooled = [&](std::size_t count, double t, double (*value)(const Stretch&, double)) {
    Vec2 sums;
    for (const Stretch& s : std::span(stretches).first(count))
      sums = sums + static_cast<double>(s.x.size()) * Vec2{value(s, t), 1};
    return sums.x / sums.y;
  };
  CHECK(curves.criterion.t.back() == 0.5);
  CHECK(worst_error(curves.criterion.m,
                    each(curves.criterion.t, [&](double t) { return pooled(2, t, direct::line_criterion); })) < 1e-9);
  CHECK(worst_error(curves.k.k,
                    each(curves.k.t, [&](double t) { return pooled(t <= 0.2 ? 3 : 2, t, direct::line_k); })) < 1e-12);
}

TEST_CASE("A second minimum counts only if it stands clear of the saw teeth") {
  const auto with_dip = [](double depth) {
    Criterion criterion{Criterion::search_steps(1, 1000), {}, std::vector(256, 1.0)};
    Random random(1, Random::Use::Model, 0);
    for (int i = 0; i < 256; ++i)
      criterion.m.push_back(0.004 * random.uniform() - std::exp(-square((i - 60) / 20.0)) -
                            depth * std::exp(-square((i - 190) / 20.0)));
    return criterion;
  };
  CHECK(with_dip(0.002).minima(3).size() == 1);
  const Criterion two = with_dip(0.5);
  const std::vector<std::size_t> minima = two.minima(3);
  REQUIRE(minima.size() == 2);
  CHECK(static_cast<double>(minima[0]) == Approx(60).margin(2));
  CHECK(static_cast<double>(minima[1]) == Approx(190).margin(2));
  CHECK(two.near_best().from == Approx(two.t[54]).epsilon(0.03));
  CHECK(two.near_best().to == Approx(two.t[66]).epsilon(0.03));
}

TEST_CASE("A search for the best radius on lines ends where the whole search does") {
  const auto seed = GENERATE(1, 2, 3);
  const auto sigma = GENERATE(0.05, 3.0, 200.0);
  Random random(seed, Random::Use::Model, 0);
  Stretches stretches{{1000}, {700}};
  for (Stretch& stretch : stretches) {
    for (int cluster = 0; cluster < 100 * seed; ++cluster) {
      const double centre = stretch.length * random.uniform();
      for (int k = 0; k < 60 / seed; ++k) {
        if (const double x = centre + sigma * (random.uniform() - random.uniform()); x > 0 && x < stretch.length)
          stretch.x.push_back(x);
      }
    }
    std::sort(stretch.x.begin(), stretch.x.end());
    if (seed == 3) stretch = weighted(stretch);
  }
  Log log;
  const LineCurves whole = curves_of(stretches);
  const LineCurves best = line_curves(stretches, std::nullopt, log, Criterion::Search::Best);
  CHECK(best.criterion.lowest() == whole.criterion.lowest());
  CHECK(best.criterion.near_best().from == whole.criterion.near_best().from);
  CHECK(best.criterion.near_best().to == whole.criterion.near_best().to);
  CHECK(std::count(best.criterion.m.begin(), best.criterion.m.end(), kInfinity) > 0);
  const auto on_ladder = [](const LineK& k) {
    std::vector<double> values;
    for (const std::size_t rung : k.ladder()) values.insert(values.end(), {k.t[rung], k.k[rung]});
    return values;
  };
  CHECK(worst_error(on_ladder(best.k), on_ladder(whole.k)) < 1e-12);
}

}  // namespace stipple::test
