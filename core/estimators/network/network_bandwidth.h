#pragma once

#include <vector>

#include "core/estimators/kernel/kernel.h"
#include "geometry/network/places.h"

namespace stipple {

/// Least squares minimises ∫λ̂² − 2Σλ̂₋ᵢ(xᵢ), and likelihood ∫λ̂ − Σ log λ̂₋ᵢ(xᵢ).
enum class CrossValidation { LeastSquares, Likelihood };

/// The radii of the quartic kernel that are worth trying, and quick enough. They depend on the number of events but not
/// on their pattern.
Interval radii_to_search(const Network& network, std::size_t events);

/// The bandwidth at which a kernel has the variance of the quartic one of this radius.
double like_quartic(Kernel kernel, double radius);

/// The events at one place as one, with their total weight.
Places merge_repeats(const Network& network, const Places& events);

struct NetworkCriterion {
  std::vector<double> bandwidths;
  std::vector<double> values;
  std::size_t lowest = 0;
  double best = 0;  ///< Between the bandwidths beside the lowest.

  /// The criterion is that of the quartic kernel, corrected at each location. The events must have no repeats.
  static NetworkCriterion of(const Network& network, const Places& events, Interval radii, Kernel kernel,
                             CrossValidation method, Monitor& monitor);
};

}  // namespace stipple
