#pragma once

// How counts follow an exposure such as traffic, and which places have more than it explains.

#include <span>
#include <vector>

#include "geometry/base/primitives.h"

namespace stipple {

/// A place whose count has a mean in proportion to its size, times a power of its exposure. Both must be positive.
struct Exposed {
  double size = 1;
  double exposure = 1;
  double count = 0;
};

struct ExposurePower {
  static constexpr Interval kRange{0, 3};

  double power = kNull;  ///< It is null if the exposure is the same everywhere.
  double poisson_error = kNull;
  /// This is the sandwich's standard error, corrected for leverage. It allows for places that differ for other reasons.
  double sandwich_error = 0;
  double degrees = 0;  ///< That has so many degrees of freedom.

  /// Returns the wider of the two intervals that miss the true power with a chance of alpha.
  Interval limits(double alpha) const;

  /// Maximises the Poisson likelihood within kRange. Each group of places has a rate of its own.
  static ExposurePower of(std::span<const std::vector<Exposed>> groups);
};

/// The screening of sites by empirical Bayes. Counts are negative binomial, with a mean μ in proportion to
/// size times exposure and a variance of μ + kμ². The rate and k are fitted by maximum likelihood. A site's estimate is
/// its mean given its count n, which is μ(1 + kn)/(1 + kμ).
struct Screening {
  std::vector<double> expected;
  std::vector<double> estimates;
  /// This lists the sites by falling excess of the estimate over μ, and where that ties by n − μ.
  std::vector<std::size_t> order;
  double k = 0;
  double p_value = 1;  ///< It comes from the likelihood ratio test of k = 0, under which no site differs.

  static Screening of(std::span<const Exposed> sites);
  double excess(std::size_t site) const { return estimates[site] - expected[site]; }
};

}  // namespace stipple
