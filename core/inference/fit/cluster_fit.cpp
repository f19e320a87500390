#include "core/inference/fit/cluster_fit.h"

#include "core/inference/excess.h"
#include "geometry/base/numbers.h"

namespace stipple {
namespace {

constexpr std::size_t kStepsPerOctave = 12;
constexpr std::size_t kFewestSteps = 2 * kStepsPerOctave;
constexpr double kRangeInSds = 5;

/// From a ten-thousandth of the spacing, or from the step of the rounding.
std::vector<double> distances_for(const ObservedPattern& pattern, double widest) {
  const double spacing = std::pow(pattern.size / pattern.count(), 1.0 / pattern.dimensions);
  const double least = std::max(pattern.rounding, std::min(spacing, widest) * 1e-4);
  const auto steps = static_cast<std::size_t>(kStepsPerOctave * std::log2(widest / least) + kMargin);
  return geometric_steps(widest / std::exp2(static_cast<double>(steps) / kStepsPerOctave), widest, steps + 1);
}

double fourth_root(double k) { return std::sqrt(std::sqrt(std::max(k, 0.0))); }

std::vector<double> left_over(const std::vector<double>& r, std::vector<double> k, const ClusterK& model) {
  for (std::size_t i = 0; i < k.size(); ++i) k[i] = fourth_root(k[i]) - fourth_root(model(r[i]));
  return k;
}

/// The estimate errs from the truth as the simulated estimates err from it. If it is biased enough, the limits miss it.
Interval basic_limits(double estimate, std::vector<double> simulated, double alpha) {
  std::sort(simulated.begin(), simulated.end());
  const auto tail = static_cast<std::size_t>(alpha / 2 * static_cast<double>(simulated.size() + 1) + kMargin);
  const std::size_t skipped = std::max<std::size_t>(tail, 1) - 1;
  return {2 * estimate - simulated[simulated.size() - 1 - skipped], 2 * estimate - simulated[skipped]};
}

}  // namespace

ClusterFitter::ClusterFitter(const ObservedPattern& pattern, double widest, bool is_given, Monitor& monitor)
    : pattern_(pattern),
      is_given_(is_given),
      r_(distances_for(pattern, widest)),
      observed_(pattern.observer(r_, monitor)(pattern.events, monitor)) {
  assert(widest > 4 * pattern.rounding);
}

std::size_t ClusterFitter::place_of(double r) const {
  return static_cast<std::size_t>(std::lower_bound(r_.begin(), r_.end() - 1, r * (1 - kMargin)) - r_.begin());
}

Contrast ClusterFitter::contrast_to(std::size_t last, bool logarithmic, Spread spread) const {
  constexpr double kEnoughPairs = 20;
  constexpr double kLeastClusterSize = 0.02;
  last = std::min(std::max(last, kFewestSteps), r_.size() - 1);
  std::size_t first = place_of(r_[last] / 256);
  if (logarithmic) {
    // The shortest distances then count as much as any, so they must hold enough pairs.
    const double enough = 2 * kEnoughPairs * pattern_.size / square(pattern_.count());
    for (first = 0; first + kFewestSteps < last && observed_.k[first] < enough;) ++first;
  }
  Contrast contrast{.family = {pattern_.dimensions, spread},
                    .r = {r_.data() + first, r_.data() + last + 1},
                    .weights = {},
                    .excess = {kLeastClusterSize * pattern_.size / pattern_.count(), pattern_.size},
                    .sd = {std::max(r_[first] / 8, pattern_.rounding / 2), r_[last] / 2}};
  for (const double r : contrast.r) contrast.weights.push_back(logarithmic ? 1 : r / r_[last]);
  contrast.weights.back() /= 2;
  return contrast;
}

FittedModel ClusterFitter::fitted(Contrast contrast, std::size_t scales, double shown) const {
  const std::size_t first = place_of(contrast.r[0]);
  const std::size_t past = place_of(shown * contrast.r.back()) + 1;
  Observation observed = observed_;
  observed.k.assign(observed_.k.data() + first, observed_.k.data() + past);
  const ContrastFit fit = contrast.minimise(observed.k, scales);
  return {fit.k.model(pattern_.count() / pattern_.size),
          fit,
          std::move(contrast),
          {r_.data() + first, r_.data() + past},
          std::move(observed)};
}

FittedModel ClusterFitter::fit(Process process) const {
  const std::size_t end = r_.size() - 1;
  const Spread spread = process == Process::MaternCluster ? Spread::Uniform : Spread::Normal;
  const std::size_t scales = process == Process::Poisson ? 0 : process == Process::TwoScale ? 2 : 1;
  // Two scales may be far apart, and each has its say only in an integral over log r.
  const bool logarithmic = scales == 2;
  if (is_given_ || scales == 0) return fitted(contrast_to(end, logarithmic, spread), scales, 1);

  // That integral also finds clusters that are tiny beside the whole range.
  const FittedModel pilot = fitted(contrast_to(end, true, spread), scales, 1);
  for (std::size_t last = place_of(kRangeInSds * pilot.fit.k.scales.back().sd);; last += kStepsPerOctave) {
    FittedModel model = fitted(contrast_to(last, logarithmic, spread), scales, 2);
    if (model.fit.bound != Bound::Wide || last >= end) return model;
  }
}

double ClusterFitter::share_for(const FittedModel& fitted, const Testing& testing) const {
  constexpr double kManyPairs = 2e9;
  constexpr double kFewestInCluster = 100;
  if (pattern_.trend || pattern_.dimensions == 1 || fitted.fit.k.scales.empty()) return 1;
  const double pairs = fitted.fit.k(fitted.r.back()) * square(pattern_.count()) / (2 * pattern_.size);
  const double affordable =
      std::sqrt(std::max(kManyPairs, 2 * pairs) / (pairs * static_cast<double>(testing.simulations)));
  const double share = std::max(affordable, kFewestInCluster / fitted.model.cluster_size);
  return share < 0.8 ? share : 1;
}

std::vector<Observation> ClusterFitter::simulated(const FittedModel& fitted, const Testing& testing,
                                                  Monitor& monitor) const {
  const double share = share_for(fitted, testing);
  Model model = fitted.model;
  model.cluster_size *= share;
  const ObservedPattern::Observer observe = pattern_.observer(fitted.r, monitor);
  std::vector<Observation> all =
      simulate(pattern_.patterns_of(model, monitor), testing, "simulations", monitor, observe);

  Positions kept = share < 1 ? pattern_.events : Positions();
  std::sort(kept.begin(), kept.end(), [](Position a, Position b) { return a.at < b.at; });
  Random random(testing.seed, Random::Use::Thinning, 0);
  std::erase_if(kept, [&](Position) { return random.uniform() >= share; });
  all.insert(all.begin(), share < 1 ? observe(kept, monitor) : fitted.observed);
  for (Observation& one : all) one.count /= share;
  return all;
}

Assessment ClusterFitter::assess(const FittedModel& fitted, const Testing& testing, Monitor& monitor) const {
  const std::vector<Observation> all = simulated(fitted, testing, monitor);
  const auto trials = std::span(all).subspan(1);
  std::vector<Model> models(all.size());
  Ensemble residuals(all.size());
  Progress progress(monitor, "fits", all.size());
  parallel_for(all.size(), [&](std::size_t i) {
    const ClusterK k = fitted.contrast.minimise(all[i].k, fitted.fit.k.scales.size()).k;
    models[i] = k.model(all[i].count / pattern_.size);
    residuals[i] = left_over(fitted.r, all[i].k, k);
    progress.advance();
  });
  models.erase(models.begin());

  Assessment out{fitted.model, fitted.model, {}, global_envelope(residuals, testing.alpha), share_for(fitted, testing)};
  for (std::vector<double>* curve : {&out.envelope.low, &out.envelope.high, &out.envelope.mean}) {
    for (std::size_t i = 0; i < curve->size(); ++i)
      (*curve)[i] = square(square(std::max(0.0, (*curve)[i] + fourth_root(fitted.fit.k(fitted.r[i])))));
  }
  std::vector<double> values(trials.size());
  for (const auto part :
       {&Model::intensity, &Model::cluster_size, &Model::scale, &Model::group_size, &Model::group_scale}) {
    // Two scales that a simulation's fit made one have no distance between them.
    const auto logarithm = [&](const Model& model) {
      return std::log(std::max(model.*part, fitted.model.*part / 1e3));
    };
    if (fitted.model.*part == 0) continue;
    std::transform(models.begin(), models.end(), values.begin(), logarithm);
    const Interval limits = basic_limits(logarithm(fitted.model), values, testing.alpha);
    out.low.*part = std::exp(limits.from);
    out.high.*part = std::exp(limits.to);
  }
  for (std::size_t j = 0; j < fitted.observed.coefficients.size(); ++j) {
    std::transform(trials.begin(), trials.end(), values.begin(),
                   [&](const Observation& one) { return one.coefficients[j]; });
    // The estimate for a class with few points is skewed, so both limits lie as far out as the farther.
    const double estimate = fitted.observed.coefficients[j];
    const Interval basic = basic_limits(estimate, values, testing.alpha);
    const double half = std::max(estimate - basic.from, basic.to - estimate);
    out.coefficients.push_back({estimate - half, estimate + half});
  }
  return out;
}

double ClusterFitter::test_two_scales(Testing testing, Monitor& monitor) const {
  const FittedModel one = fitted(contrast_to(r_.size() - 1, true, Spread::Normal), 1, 1);
  const auto gain = [&](const std::vector<double>& k) {
    return std::max(0.0, one.contrast.minimise(k, 1).contrast - one.contrast.minimise(k, 2).contrast);
  };
  testing.use = Random::Use::SecondEnvelope;
  const std::vector<Observation> trials = simulated(one, testing, monitor);
  std::vector<double> gains(trials.size());
  Progress progress(monitor, "fits", trials.size());
  parallel_for(trials.size(), [&](std::size_t i) {
    gains[i] = gain(trials[i].k);
    progress.advance();
  });
  return Maxima({gains.begin() + 1, gains.end()}).p_value(gains[0]);
}

}  // namespace stipple
