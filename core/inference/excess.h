#pragma once

// The standardised excess, by which hotspots are tested and ranked on every domain.

#include <algorithm>
#include <cmath>
#include <vector>

namespace stipple {

/// Returns the signed root deviance of a Poisson count. It is close to a normal score even where under one event is
/// expected, so that a sliver with two events does not outrank a real hotspot. `expected` must be positive.
double standardised_excess(double count, double expected);

/// Returns the greater of `least` and |z|. Since z² is at most the squared gap over the mean of the two, or over what
/// is expected if that is less, this spares nearly every logarithm. It returns `least` where nothing is expected or
/// counted.
inline double greater_excess(double least, double count, double expected) {
  const bool may_be_greater =
      (count - expected) * (count - expected) > least * least * std::min(expected, (count + expected) / 2);
  return may_be_greater ? std::max(least, std::abs(standardised_excess(count, expected))) : least;
}

/// Returns the count whose excess is z, or 0 if no count is that low.
double count_at_excess(double z, double expected);

/// The greatest |z| of each simulated pattern. It gives a p-value to any z, adjusted for all the places looked at.
class Maxima {
 public:
  explicit Maxima(std::vector<double> simulated);

  /// Returns the share of the maxima, and of z itself, that are at least as great.
  double p_value(double z) const;
  /// A z that exceeds() this has a p-value of alpha or less. There must be simulations enough for that.
  double critical(double alpha) const;

 private:
  std::vector<double> falling_;
};

}  // namespace stipple
