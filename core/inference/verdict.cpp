#include "core/inference/verdict.h"

#include <array>

#include "core/inference/excess.h"

namespace stipple {

std::string_view name_of(Verdict verdict) {
  static constexpr std::array kNames{"random", "clustered", "regular"};
  return kNames[static_cast<std::size_t>(verdict)];
}

void Count::operator+=(const Count& other) {
  observed += other.observed;
  mean += other.mean;
  variance += other.variance;
  third += other.third;
}

double Count::score() const {
  if (!(variance > 0 && mean > 0)) return 0;
  // It is taken as a Poisson count in some unit. Above the mean that count has its skewness; below, its zero.
  const double unit = observed > mean ? std::max(third / variance, variance / mean) : variance / mean;
  const double expected = variance / square(unit);
  const double gap = (observed - mean) / unit;
  // A third of a step allows for the count being whole, which matters where few pairs are expected.
  const double step = std::min(1.0, variance / mean / unit) / 3;
  return standardised_excess(expected + std::copysign(std::max(0.0, std::abs(gap) - step), gap), expected);
}

Judgement judge(const std::vector<Departure>& ladder, double alpha) {
  // Neighbouring rungs share half their pairs, so in simulations they count as three quarters of a test each, or less.
  const double tests = std::max(1.0, 0.75 * static_cast<double>(ladder.size()));
  const auto bound = [&](double z) { return std::min(1.0, tests * std::erfc(std::abs(z) / std::numbers::sqrt2)); };
  Judgement judgement;
  for (const auto [distance, z] : ladder) {
    judgement.has_excess = judgement.has_excess || (z > 0 && bound(z) <= alpha);
    if (std::abs(z) <= std::abs(judgement.z)) continue;
    judgement.distance = distance;
    judgement.z = z;
    judgement.p_value = bound(z);
  }
  if (judgement.p_value <= alpha) judgement.verdict = judgement.z > 0 ? Verdict::Clustered : Verdict::Regular;
  return judgement;
}

Judgement judge(const Curves& k, const Curves& tested, const std::vector<double>& distances, double p_value,
                const Testing& testing) {
  // K shows something if it is farther out than three simulations in four ever get.
  const std::vector<Deviation> of_k = greatest_deviations(k);
  const auto farther = std::count_if(of_k.begin(), of_k.end(),
                                     [&](const Deviation& other) { return std::abs(other.z) > std::abs(of_k[0].z); });
  const Deviation greatest = 4 * farther < std::ssize(of_k) ? of_k[0] : greatest_deviations(tested)[0];
  const Verdict verdict = !testing.rejects(p_value) ? Verdict::Random
                          : greatest.z > 0          ? Verdict::Clustered
                                                    : Verdict::Regular;
  return {verdict, p_value, distances[greatest.point], greatest.z, verdict == Verdict::Clustered};
}

Judgement judge_both(double p_of_scan, bool has_hotspots, const Judgement& pairs, const Testing& testing) {
  const double p_value = std::min(2 * std::min(p_of_scan, pairs.p_value), std::max(p_of_scan, pairs.p_value));
  if (!testing.rejects(p_value)) return {Verdict::Random, p_value};
  return {has_hotspots || pairs.verdict == Verdict::Random ? Verdict::Clustered : pairs.verdict, p_value};
}

}  // namespace stipple
