#include "core/inference/profile_test.h"

#include <map>

#include "core/estimators/line/line_curves.h"
#include "core/models/random.h"
#include "geometry/base/parallel.h"

namespace stipple {
namespace {

/// Pattern 0 is the data. Each other is drawn anew from its own stream whenever it is needed.
class NullPatterns {
 public:
  NullPatterns(std::span<const Stretch> stretches, std::uint64_t seed) : stretches_(stretches), seed_(seed) {
    for (const Stretch& stretch : stretches) {
      length_ += stretch.length;
      events_ += stretch.x.size();
      weights_.insert(weights_.end(), stretch.w.begin(), stretch.w.end());
    }
    std::sort(weights_.begin(), weights_.end());
  }

  double intensity() const { return static_cast<double>(events_) / length_; }

  std::vector<Stretch> operator[](std::size_t index) const {
    if (index == 0) return {stretches_.begin(), stretches_.end()};
    Random random(seed_, Random::Use::Envelope, index);
    const std::vector<double> places = random.sorted_uniforms(events_, length_);
    std::vector<double> weights = weights_;
    random.shuffle(weights);
    std::vector<Stretch> out;
    std::size_t i = 0;
    double start = 0;
    for (const Stretch& given : stretches_) {
      Stretch& stretch = out.emplace_back(Stretch{given.length, {}, {}, given.rounding});
      for (; i < events_ && places[i] <= start + given.length; ++i) {
        stretch.x.push_back(std::min(places[i] - start, given.length));
        if (!weights.empty()) stretch.w.push_back(weights[i]);
      }
      start += given.length;
    }
    return out;
  }

 private:
  std::span<const Stretch> stretches_;
  std::uint64_t seed_;
  double length_ = 0;
  std::size_t events_ = 0;
  std::vector<double> weights_;
};

Curves profiles(const NullPatterns& patterns, const ProfileRecipe& recipe, const Smoother& smoother, std::size_t count,
                Monitor& quiet, Progress& progress) {
  std::vector<Profiler> profilers;
  for (const Stretch& stretch : patterns[0]) {
    const auto events = static_cast<std::size_t>(patterns.intensity() * stretch.length);
    profilers.emplace_back(recipe.pieces(stretch.length, smoother), smoother, events, stretch.rounding);
  }
  Curves curves(count);
  parallel_for(count, [&](std::size_t i) {
    const std::vector<Stretch> pattern = patterns[i];
    for (std::size_t s = 0; s < pattern.size(); ++s) {
      const std::vector<double> values = profilers[s].intensity(pattern[s], quiet);
      curves[i].insert(curves[i].end(), values.begin(), values.end());
    }
    progress.advance();
  });
  return curves;
}

}  // namespace

ProfileTest test_profile(std::span<const Stretch> stretches, const ProfileRecipe& recipe, std::size_t simulations,
                         std::uint64_t seed, double alpha, Monitor& monitor) {
  const NullPatterns patterns(stretches, seed);
  const std::size_t count = simulations + 1;
  Muted quiet(&monitor);
  std::vector<long> levels(count);
  if (recipe.chosen) {
    Progress progress(monitor, "simulated bandwidths", simulations);
    parallel_for(simulations, [&](std::size_t i) {
      const Criterion criterion = line_criterion(patterns[i + 1], recipe.max_distance, quiet);
      if (!criterion.empty()) {
        const Smoother own = Smoother::like_interval(recipe.smoother.kernel, criterion.t[criterion.lowest()]);
        levels[i + 1] = std::lround(2 * std::log2(own.bandwidth / recipe.smoother.bandwidth));
      }
      progress.advance();
    });
  }
  std::map<long, std::vector<std::size_t>> members;
  for (std::size_t i = 0; i < count; ++i) members[levels[i]].push_back(i);

  Progress progress(monitor, "simulations", members.size() * count);
  const Curves shown = profiles(patterns, recipe, recipe.smoother, count, quiet, progress);
  const Extremeness at_shown = extreme_rank_length(shown);
  std::vector<double> scores = at_shown.shares;
  for (const auto& [level, indices] : members) {
    if (level == 0) continue;
    const Smoother smoother{recipe.smoother.kernel,
                            recipe.smoother.bandwidth * std::exp2(static_cast<double>(level) / 2)};
    const auto shares = extreme_rank_length(profiles(patterns, recipe, smoother, count, quiet, progress)).shares;
    for (const std::size_t i : indices) scores[i] = shares[i];
  }

  // The data is rejected exactly when its score is below that of the simulation that marks the share alpha.
  std::sort(scores.begin() + 1, scores.end());
  const auto rejected = static_cast<std::size_t>(alpha * static_cast<double>(count) + 1e-9);
  const double critical = scores[rejected] - 0.5 / static_cast<double>(count);
  ProfileTest test{hull_above(shown, at_shown.shares, critical), at_shown.outermost};
  const auto as_extreme = std::upper_bound(scores.begin() + 1, scores.end(), scores[0]) - scores.begin();
  test.envelope.p_value = static_cast<double>(as_extreme) / static_cast<double>(count);
  return test;
}

Envelope test_line_k(std::span<const Stretch> stretches, const std::vector<double>& t, std::size_t simulations,
                     std::uint64_t seed, double alpha, Monitor& monitor) {
  Muted quiet(&monitor);
  Progress progress(monitor, "simulations of K", simulations + 1);
  Curves curves(simulations + 1);
  parallel_for(curves.size(), [&](std::size_t i) {
    Random random(seed, Random::Use::SecondEnvelope, i);
    std::vector<Stretch> pattern;
    for (const Stretch& given : stretches) {
      pattern.push_back(
          {given.length, i == 0 ? given.x : random.sorted_uniforms(given.x.size(), given.length), {}, given.rounding});
    }
    curves[i] = line_k(pattern, t, quiet).k;
    progress.advance();
  });
  return global_envelope(curves, alpha);
}

}  // namespace stipple
