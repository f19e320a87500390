#include "core/inference/excess.h"

#include <cassert>
#include <functional>

#include "geometry/base/primitives.h"

namespace stipple {

double standardised_excess(double count, double expected) {
  assert(expected > 0);
  const double gap = count - expected;
  // Beside a count that is next to nothing, the gap rounds to all that is expected.
  const double half_deviance = count > kNoise * expected ? count * std::log1p(gap / expected) - gap : expected;
  return std::copysign(std::sqrt(2 * std::max(0.0, half_deviance)), gap);
}

double count_at_excess(double z, double expected) {
  if (z <= -std::sqrt(2 * expected)) return 0;
  if (z == 0) return expected;
  // The deviance is convex, so Newton's steps close in without overshooting from a start on the far side of the root.
  double count = z > 0 ? expected + z * std::sqrt(expected) + z * z
                       : std::max(expected + z * std::sqrt(expected), kNoise * expected);
  for (int round = 0; round < 100; ++round) {
    const double step = (square(standardised_excess(count, expected)) - z * z) / (2 * std::log(count / expected));
    if (!(std::abs(step) > kNoise * count) || step > count) break;
    count -= step;
  }
  return count;
}

Maxima::Maxima(std::vector<double> simulated) : falling_(std::move(simulated)) {
  std::sort(falling_.begin(), falling_.end(), std::greater<>());
}

double Maxima::p_value(double z) const {
  const auto as_great =
      std::partition_point(falling_.begin(), falling_.end(), [&](double m) { return !exceeds(z, m); });
  return static_cast<double>(as_great - falling_.begin() + 1) / static_cast<double>(falling_.size() + 1);
}

double Maxima::critical(double alpha) const {
  const auto rejected = static_cast<std::size_t>(alpha * static_cast<double>(falling_.size() + 1) + kMargin);
  assert(rejected >= 1);
  return falling_[rejected - 1];
}

}  // namespace stipple
