#include <set>

#include "core/estimators/time/close_pairs.h"
#include "core/io/text/calendar.h"
#include "tests/support/test.h"

namespace stipple::test {
namespace {

struct Dated {
  Positions positions;
  Periods periods;

  double apart(std::size_t i, std::size_t j) const { return norm(positions[i].at - positions[j].at); }
};

/// The places are on a coarse lattice, so that many are shared and many distances tie.
Dated dated_events(std::size_t count, std::int32_t span, std::uint64_t seed) {
  Random random(seed, Random::Use::Thinning, 0);
  Path points;
  Periods periods;
  while (points.size() < count) {
    points.push_back({std::floor(9 * random.uniform()), std::floor(9 * random.uniform())});
    periods.push_back(static_cast<std::int32_t>(span * square(random.uniform())));
  }
  std::sort(points.begin(), points.end());
  return {positions_of(points), periods};
}

double strongest_directly(const Dated& events, const CylinderScan::Limits& limits, const std::vector<bool>& taken) {
  const std::size_t n = events.periods.size();
  const auto all = static_cast<double>(n);
  double best = 0;
  const auto try_cylinder = [&](std::size_t centre, double radius, std::int32_t first, std::int32_t last) {
    double disc = 0;
    double run = 0;
    double c = 0;
    for (std::size_t i = 0; i < n; ++i) {
      const bool is_near = events.apart(centre, i) <= radius + 1e-9;
      const bool is_during = events.periods[i] >= first && events.periods[i] <= last;
      if (is_near && is_during && taken[i]) return;
      disc += is_near ? 1 : 0;
      run += is_during ? 1 : 0;
      c += is_near && is_during ? 1 : 0;
    }
    if (const double e = disc * run / all; c >= 2 && c > e && 2 * disc <= all)
      best = std::max(best, c * std::log(c / e) + (all - c) * std::log((all - c) / (all - e)));
  };
  const std::set<std::int32_t> firsts(events.periods.begin(), events.periods.end());
  for (std::size_t centre = 0; centre < n; ++centre) {
    if (centre > 0 && events.apart(centre, centre - 1) == 0) continue;
    std::set<double> radii;
    for (std::size_t i = 0; i < n; ++i) radii.insert(events.apart(centre, i));
    radii.erase(radii.upper_bound(limits.radius), radii.end());
    for (const double radius : radii) {
      for (const std::int32_t first : firsts) {
        for (std::int32_t last = first; last < first + limits.duration; ++last) {
          if (last == limits.end.value_or(last)) try_cylinder(centre, radius, first, last);
        }
      }
    }
  }
  return best;
}

}  // namespace

TEST_CASE("The scan finds the strongest of all cylinders, and then the strongest without its events") {
  Log log;
  const Window window = window_of("POLYGON((-1 -1,10 -1,10 10,-1 10,-1 -1))");
  const std::int32_t span = GENERATE(6, 400);
  const bool is_ongoing = GENERATE(false, true);
  const Dated events = dated_events(span > 100 ? 110 : 50, span, GENERATE(1U, 2U));
  const std::int32_t last = *std::max_element(events.periods.begin(), events.periods.end());
  const CylinderScan::Limits limits{span > 100 ? 1.5 : 5, 1e-9, span > 100 ? 40 : 3,
                                    is_ongoing ? std::optional(last) : std::nullopt};
  const CylinderScan scan =
      CylinderScan::of(WindowDomain(window), events.positions, events.periods, limits, log).value();
  const Periods ranks = scan.ranked(events.periods);
  std::vector<bool> taken(ranks.size());
  CHECK(scan.greatest(ranks, log) == Approx(strongest_directly(events, limits, taken)).epsilon(1e-10));
  for (int round = 0; round < 3; ++round) {
    const Cylinder found = scan.strongest(ranks, taken, log).value_or(Cylinder{});
    CHECK(found.llr == Approx(strongest_directly(events, limits, taken)).epsilon(1e-10));
    for (const std::uint32_t event : found.events) taken[event] = true;
  }
}

TEST_CASE("Close pairs are counted as they are directly, in every lane") {
  Log log;
  const Window window = window_of("POLYGON((-1 -1,10 -1,10 10,-1 10,-1 -1))");
  const std::int32_t span = GENERATE(30, 100'000);
  const Dated events = dated_events(150, span, 3);
  const std::vector<double> distances{0, 2, 5};
  const Periods lags{0, span / 10, span / 3};
  const ClosePairs pairs = ClosePairs::of(WindowDomain(window), events.positions, distances, 1e-9, lags, log).value();
  std::vector<Periods> sets(ClosePairs::kLanes, events.periods);
  for (std::size_t lane = 0; lane < sets.size(); ++lane) Random(1, Random::Use::Thinning, lane).shuffle(sets[lane]);
  const auto tables = pairs.counts(sets, log);
  for (std::size_t lane = 0; lane < sets.size(); ++lane) {
    std::vector<double> direct(9);
    for (std::size_t i = 0; i < 150; ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        const auto band = std::lower_bound(distances.begin(), distances.end(), events.apart(i, j)) - distances.begin();
        const auto lag =
            std::lower_bound(lags.begin(), lags.end(), std::abs(sets[lane][i] - sets[lane][j])) - lags.begin();
        if (band < 3 && lag < 3) ++direct[static_cast<std::size_t>(3 * band + lag)];
      }
    }
    CHECK(tables[lane] == direct);
  }
}

TEST_CASE("Periods follow the calendar, before 1970 too") {
  constexpr double kLeapDay = 1'582'977'600;
  const auto start = [](double seconds, Period period) {
    return iso_text(start_of(period_holding(seconds, period), period), true);
  };
  CHECK(start(kLeapDay + 1799, Period::Hour) == "2020-02-29 12:00:00");
  CHECK(start(kLeapDay, Period::Week) == "2020-02-24 00:00:00");
  CHECK(start(kLeapDay, Period::Month) == "2020-02-01 00:00:00");
  CHECK(start(-1, Period::Day) == "1969-12-31 00:00:00");
  CHECK(start(-1, Period::Week) == "1969-12-29 00:00:00");
  CHECK(start(-1, Period::Year) == "1969-01-01 00:00:00");
  CHECK((weekday_of(kLeapDay) == 5 && weekday_of(-1) == 2));
}

}  // namespace stipple::test
