#include "core/estimators/pairs/type_pairs.h"

#include "core/inference/many_tests.h"
#include "core/inference/types/group_test.h"
#include "geometry/base/numbers.h"
#include "tests/support/test.h"

namespace stipple::test {
namespace {

Pattern of_type(const Pattern& all, const TypeLabels& labels, std::size_t type) {
  Pattern own = all;
  own.retain([&](std::size_t i) { return labels[own.rows[i]] == type; });
  return own;
}

}  // namespace

TEST_CASE("The sums of every pair of types, under each of many labellings, are the direct ones") {
  Log log;
  const Window window = window_of(kPlot, kUtm);
  Pattern points = clustered_points(window, 8, 10, 6, 1);
  points.points.push_back(points.points[0]);
  points.rows = all_rows(points.size());
  const Correction correction =
      GENERATE(Correction::None, Correction::Ohser, Correction::Translation, Correction::Ripley);
  const std::size_t types = GENERATE(3, 70);
  const auto covariance = fast_covariance(window, 21, false, log);
  const TypePairs pairs(window, {.max_distance = 20, .steps = 5, .correction = correction}, types, log);
  const PointStrips sorted = pairs.sorted(points);
  const auto labelling = [&](std::size_t k) {
    TypeLabels labels;
    for (std::size_t i = 0; i < points.size(); ++i)
      labels.push_back(static_cast<std::uint8_t>(types - 1 - i / (k + 1) % 3));
    return labels;
  };

  const auto sums = pairs.within(
      sorted, 18, [&](std::size_t k) { return picked(labelling(k), sorted.rows()); }, log);
  for (const std::size_t k : {0, 17}) {
    const std::vector<double> across = pairs.across({points, points}, labelling(k), log);
    for (const std::size_t a : {types - 3, types - 1}) {
      const Pattern first = of_type(points, labelling(k), a);
      const Pattern second = of_type(points, labelling(k), types - 1);
      const bool is_own = a == types - 1;
      const auto n = static_cast<double>(first.size());
      const double scale = n * (is_own ? (n - 1) / 2 : static_cast<double>(second.size())) / window.area();
      const std::vector<double> wanted =
          direct::second_order(window, first, is_own ? nullptr : &second, {20, 5, correction},
                               [&](double r) { return covariance->mean(r); });
      for (const std::vector<double>* table : {&sums.tables[k], is_own ? &sums.tables[k] : &across}) {
        const double* row = table->data() + TypeTable::row_of(a, types - 1) * 5;
        CHECK(worst_error(scaled({row, row + 5}, 1 / scale), wanted) <
              (correction == Correction::None || correction == Correction::Ripley ? 1e-8 : 1e-4));
      }
    }
  }
}

TEST_CASE("Stepping down holds each test against itself and the weaker ones") {
  const ManyTests many =
      ManyTests::of({2.5, 9, 1}, {{1, 5, 2}, {2, 6, 0}, {0, 7, 3}}, {.simulations = 3, .alpha = 0.25});
  CHECK(many.p_values == std::vector{0.5, 0.25, 0.75});
  CHECK(many.critical == 3);
}

TEST_CASE("Groups are compared by Welch's statistic over the means of their subjects") {
  Log log;
  const Design design{{0, 0, 1, 2, 3, 4, 5}, {0, 0, 0, 1, 1, 1}, 2};
  const auto scores = [](const std::vector<double>& values, double variance = 0) {
    std::vector<Score> all;
    all.reserve(values.size());
    for (const double value : values) all.push_back({value, variance});
    return all;
  };
  const auto found = compare_groups(
      {scores({0, 2, 2, 3, 6, 8, 10}), scores({1, 1, 1, 1, kNull, kNull, 1}), scores({0, 0, 0, 0, 1, 1, 1}, 6)}, design,
      {.simulations = 1999}, log);
  // Subjects that agree by chance are taken to vary as chance makes them, which for the first is halved.
  CHECK(found[2].statistic == Approx(1 / (5.0 / 3 + 6.0 / 3)).epsilon(1e-6));
  CHECK(found[0].statistic == Approx(36 / (1.0 / 3 + 4.0 / 3)).epsilon(1e-6));
  CHECK((found[0].higher == 1 && found[0].lower == 0 && found[0].means.length() == Approx(6)));
  CHECK(design.least_p_value() == Approx(0.1));
  CHECK(found[0].p_value == Approx(0.1).margin(0.02));
  CHECK(std::isnan(found[1].p_value));
}

}  // namespace stipple::test
