#pragma once

#include <vector>

#include "core/estimators/kernel/kernel.h"
#include "geometry/network/places.h"

namespace stipple {

/// Least squares minimises ∫λ̂² − 2Σ wᵢλ̂₋ᵢ(xᵢ), and likelihood minimises ∫λ̂ − Σ wᵢ log λ̂₋ᵢ(xᵢ), where λ̂₋ᵢ is the
/// intensity that is estimated without event i.
enum class CrossValidation { LeastSquares, Likelihood };

/// Returns the range of radii of the quartic kernel that are worth trying, and quick enough. It spans at least a factor
/// of 4, and depends on the number of events but not on their pattern.
Interval radii_to_search(const Network& network, std::size_t events);

/// Returns the bandwidth at which a kernel has the variance of the quartic one of this radius.
double like_quartic(Kernel kernel, double radius);

/// Merges the events at each place into one with their total weight. Events on a node are at one place, whichever of
/// its edges they are on.
Places merge_repeats(const Network& network, const Places& events);

/// This is a cross-validation criterion at a ladder of bandwidths, and the bandwidth that it chooses.
struct NetworkCriterion {
  std::vector<double> bandwidths;  ///< They rise in steps of √2, and are for the kernel that was asked for.
  std::vector<double> values;
  std::size_t lowest = 0;  ///< This is the index of the least value.
  /// This is the chosen bandwidth: the vertex of the parabola, over the logarithm of the bandwidth, through the lowest
  /// value and its two neighbours. At an end of the ladder it is that end.
  double best = 0;

  /// Computes the criterion of the quartic kernel, corrected at each location, at radii from `radii.to` down to no less
  /// than `radii.from`. `kernel` only converts those to bandwidths. The events must have no repeats.
  ///
  /// The values are approximate, so that a wide kernel costs little more than a narrow one: events within 1/32 of the
  /// radius are gathered into one, and the integral is a sum over cells of at most a third of the radius.
  static NetworkCriterion of(const Network& network, const Places& events, Interval radii, Kernel kernel,
                             CrossValidation method, Monitor& monitor);
};

}  // namespace stipple
