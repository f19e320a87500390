#include "core/inference/profile_test.h"

#include <map>

#include "core/estimators/line/line_curves.h"
#include "core/inference/nulls/scattered_events.h"

namespace stipple {
namespace {

/// The data's profile and then each simulated one, at one bandwidth.
Curves profiles(const Stretches& data, const ScatteredEvents& null, const ProfileRecipe& recipe,
                const Smoother& smoother, const Testing& testing, Monitor& monitor) {
  std::vector<Profiler> profilers;
  for (const Stretch& stretch : data) {
    const auto events = static_cast<std::size_t>(null.intensity() * stretch.length);
    profilers.emplace_back(recipe.pieces(stretch.length, smoother), smoother, events, stretch.rounding);
  }
  const auto profile = [&](const Stretches& pattern, Monitor& quiet) {
    std::vector<double> curve;
    for (std::size_t s = 0; s < pattern.size(); ++s) {
      const std::vector<double> values = profilers[s].intensity(pattern[s], quiet);
      curve.insert(curve.end(), values.begin(), values.end());
    }
    return curve;
  };
  Muted quiet(&monitor);
  Curves curves = simulate(null, testing, "simulations", monitor, profile);
  curves.insert(curves.begin(), profile(data, quiet));
  return curves;
}

}  // namespace

ProfileTest test_profile(const Stretches& stretches, const ProfileRecipe& recipe, Testing testing, Monitor& monitor) {
  const ScatteredEvents null(stretches);
  const std::size_t count = testing.simulations + 1;
  testing.first_stream = 1;
  std::vector<long> levels(testing.simulations);
  if (recipe.chosen) {
    levels = simulate(null, testing, "simulated bandwidths", monitor, [&](const Stretches& pattern, Monitor& quiet) {
      const Criterion criterion = line_criterion(pattern, recipe.max_distance, quiet);
      if (criterion.empty()) return 0L;
      const Smoother own = Smoother::like_interval(recipe.smoother.kernel, criterion.t[criterion.lowest()]);
      return std::lround(2 * std::log2(own.bandwidth / recipe.smoother.bandwidth));
    });
  }
  std::map<long, std::vector<std::size_t>> members;
  for (std::size_t i = 1; i < count; ++i) members[levels[i - 1]].push_back(i);

  const Curves shown = profiles(stretches, null, recipe, recipe.smoother, testing, monitor);
  const Extremeness at_shown = extreme_rank_length(shown);
  std::vector<double> scores = at_shown.shares;
  for (const auto& [level, indices] : members) {
    if (level == 0) continue;
    const Smoother smoother{recipe.smoother.kernel,
                            recipe.smoother.bandwidth * std::exp2(static_cast<double>(level) / 2)};
    const auto shares = extreme_rank_length(profiles(stretches, null, recipe, smoother, testing, monitor)).shares;
    for (const std::size_t i : indices) scores[i] = shares[i];
  }

  // The data is rejected exactly when its score is below that of the simulation that marks the share alpha.
  std::sort(scores.begin() + 1, scores.end());
  const auto rejected = static_cast<std::size_t>(testing.alpha * static_cast<double>(count) + kMargin);
  const double critical = scores[rejected] - 0.5 / static_cast<double>(count);
  ProfileTest test{hull_above(shown, at_shown.shares, critical), at_shown.outermost};
  const auto as_extreme = std::upper_bound(scores.begin() + 1, scores.end(), scores[0]) - scores.begin();
  test.envelope.p_value = static_cast<double>(as_extreme) / static_cast<double>(count);
  return test;
}

}  // namespace stipple
