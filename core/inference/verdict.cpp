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
  if (judgement.p_value <= alpha) judgement.verdict = verdict_of_sign(judgement.z);
  return judgement;
}

Judgement judge_both(const Judgement& scan, bool has_hotspots, const Judgement& pairs) {
  Judgement both = has_hotspots || pairs.verdict == Verdict::Random ? Judgement{Verdict::Clustered} : pairs;
  both.p_value = std::min(2 * std::min(scan.p_value, pairs.p_value), std::max(scan.p_value, pairs.p_value));
  both.testing = scan.testing;
  if (!scan.testing.rejects(both.p_value)) both.verdict = Verdict::Random;
  return both;
}

}  // namespace stipple
