#pragma once

#include <cstddef>
#include <vector>

namespace stipple {

/// Curves on a common grid: the observed one first, then the simulated ones. A point that is null in the first is
/// left out.
using Curves = std::vector<std::vector<double>>;

/// A two-sided global envelope test by extreme rank length (Myllymäki, Mrkvička, Grabarnik, Seijo and Hahn 2017).
struct Envelope {
  std::vector<double> low;
  std::vector<double> high;
  double p_value = 1;
};

struct Extremeness {
  /// For each curve, the share of all curves that are at least as extreme.
  std::vector<double> shares;
  /// The share of curves that are alone lowest or highest somewhere. Above alpha, the test is decided by how long a
  /// curve is outermost and not by how far out it is.
  double outermost = 0;
};

Extremeness extreme_rank_length(const Curves& curves);

/// The hull of the curves whose share is above `critical`. The p-value is left for the caller.
Envelope hull_above(const Curves& curves, const std::vector<double>& shares, double critical);

/// The observed curve leaves the envelope only if the p-value is at most alpha.
Envelope global_envelope(const Curves& curves, double alpha);

/// The fewest simulations with which a p-value can reach alpha.
std::size_t simulations_needed(double alpha);

}  // namespace stipple
