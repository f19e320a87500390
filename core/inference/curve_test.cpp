#include "core/inference/curve_test.h"

#include <numeric>

#include "core/inference/excess.h"

namespace stipple {
namespace {

/// The leading curve shows something if it is farther out than three simulations in four ever get.
std::optional<Deviation> shown_by(const Ensemble& leading) {
  const std::vector<Deviation> all = greatest_deviations(leading);
  const auto is_farther = [&](const Deviation& other) { return std::abs(other.z) > std::abs(all[0].z); };
  return 4 * std::count_if(all.begin(), all.end(), is_farther) < std::ssize(all) ? std::optional(all[0]) : std::nullopt;
}

/// Finds the ranges of a leading curve whose test has rejected, on a ladder of its distances that rise by √2.
std::vector<Range> ranges_of(const Ensemble& leading, const std::vector<double>& distances, const Testing& testing) {
  std::vector<std::size_t> rungs;
  for (std::size_t i = distances.size(); i-- > 0;) {
    if (!std::isnan(leading[0][i]) && (rungs.empty() || std::numbers::sqrt2 * distances[i] <= distances[rungs[0]]))
      rungs.insert(rungs.begin(), i);
  }
  Ensemble within;
  Ensemble rings;
  for (const std::vector<double>& curve : leading) {
    rings.push_back(within.emplace_back(rungs.size()));
    std::transform(rungs.begin(), rungs.end(), within.back().begin(), [&](std::size_t i) { return curve[i]; });
    std::adjacent_difference(within.back().begin(), within.back().end(), rings.back().begin());
  }
  const std::vector<double> z = standardised_data(within);
  const std::vector<double> ring_z = standardised_data(rings);
  std::vector<Departure> ladder;
  for (std::size_t k = 0; k < rungs.size(); ++k) {
    double mean = 0;
    for (std::size_t i = 1; i < within.size(); ++i) mean += within[i][k] / static_cast<double>(within.size() - 1);
    ladder.push_back({distances[rungs[k]], z[k], ring_z[k], within[0][k], mean});
  }

  std::vector<double> greatest;
  for (const Deviation& deviation : greatest_deviations(within)) greatest.push_back(std::abs(deviation.z));
  const Maxima maxima({greatest.begin() + 1, greatest.end()});
  return ranges_of(ladder, [&](double score) { return testing.rejects(maxima.p_value(std::abs(score))); });
}

}  // namespace

Testing afforded(Testing asked, double work) {
  constexpr double kMostWork = 4e6;
  constexpr double kFixedWork = 200;
  const std::size_t round = simulations_needed(asked.alpha) + 1;
  if (asked) {
    // All the curves are kept, and an envelope has no use for more than 2,000.
    const auto fitting = static_cast<std::size_t>(std::clamp(kMostWork / work / 200, 1.0, 10.0)) * 200;
    return {std::min(asked.simulations, std::max(fitting, 2 * round) - 1), asked.seed, asked.alpha,
            Random::Use::SecondEnvelope};
  }

  // All data sets share the default seed. With few simulations its luck then sets the level for all of them: by 2%
  // either way with 99, and by 0.7% with 999. So there are many where they cost next to nothing.
  asked.is_quick = true;
  for (const std::size_t rounds : {50, 25, 10, 5, 2, 1}) {
    if ((work + kFixedWork) * static_cast<double>(rounds * round) > (rounds > 5 ? kMostWork / 8 : kMostWork)) continue;
    asked.simulations = rounds * round - 1;
    break;
  }
  return asked;
}

CurveTest CurveTest::of(std::vector<Curves> patterns, const std::vector<double>& distances, const Testing& testing,
                        const Lead& lead) {
  assert(patterns.size() == testing.simulations + 1 && patterns[0][0].values.size() == distances.size());
  const Curves observed = patterns[0];
  Ensemble leading;
  Ensemble end_to_end;
  for (Curves& curves : patterns) {
    if (lead) leading.push_back(lead(curves[0].values));
    std::vector<double>& joined = end_to_end.emplace_back();
    for (const Curve& curve : std::exchange(curves, {}))
      joined.insert(joined.end(), curve.values.begin(), curve.values.end());
  }
  const Envelope whole = global_envelope(end_to_end, testing.alpha);

  const std::optional<Deviation> shown = lead ? shown_by(leading) : std::nullopt;
  const Deviation greatest = shown ? *shown : greatest_deviations(end_to_end)[0];
  const Curve& farthest = observed[greatest.point / distances.size()];
  const double z = farthest.sign * greatest.z;
  const Verdict verdict = testing.rejects(whole.p_value) ? verdict_of_sign(z) : Verdict::Random;
  CurveTest test{{},
                 {verdict, whole.p_value, distances[greatest.point % distances.size()], z, testing, distances.back()},
                 farthest.name};
  if (lead && verdict != Verdict::Random) test.judgement.ranges = ranges_of(leading, distances, testing);

  for (const Curve& curve : observed) {
    const auto own = [&, first = test.envelopes.size() * distances.size()](const std::vector<double>& all) {
      return std::vector(all.data() + first, all.data() + first + distances.size());
    };
    test.envelopes.push_back({own(whole.low), own(whole.high), own(whole.mean), whole.p_value, curve.name});
  }
  return test;
}

}  // namespace stipple
