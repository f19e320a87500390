#pragma once

#include <cstddef>
#include <vector>

namespace stipple {

/// Curves on a common grid: the observed one first, then the simulated ones. A point that is null in the first is
/// left out.
using Curves = std::vector<std::vector<double>>;

struct Envelope {
  std::vector<double> low;
  std::vector<double> high;
  std::vector<double> mean;  ///< Of the simulated curves.
  double p_value = 1;
};

/// A two-sided global test. The observed curve leaves the envelope only if the p-value is at most alpha.
///
/// Ranks see a long departure but not a high one, since along a curve nearly every simulation is the highest somewhere.
/// So each curve is ranked twice, by extreme rank length and by its greatest standardised deviation, and keeps the more
/// extreme rank; the other one breaks ties. The envelope is the hull of the curves that are not rejected.
Envelope global_envelope(const Curves& curves, double alpha);

/// For each curve, the share of all curves that are at least as extreme by the extreme rank length of Myllymäki,
/// Mrkvička, Grabarnik, Seijo and Hahn (2017).
std::vector<double> extreme_rank_length(const Curves& curves);

/// Where a curve is farthest from the mean of them all, in their standard deviations.
struct Deviation {
  std::size_t point = 0;
  double z = 0;
};

std::vector<Deviation> greatest_deviations(const Curves& curves);

/// The fewest simulations with which a p-value can reach alpha.
std::size_t simulations_needed(double alpha);

}  // namespace stipple
