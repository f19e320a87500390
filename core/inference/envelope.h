#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

namespace stipple {

/// The values of one curve for many patterns: first for the data, and then for each simulation. A point that is null
/// in the first is left out.
using Ensemble = std::vector<std::vector<double>>;

/// The band that a curve keeps to by chance. Its values are null where the curve is.
struct Envelope {
  std::vector<double> low;
  std::vector<double> high;
  std::vector<double> mean;  ///< This is the mean of the simulated curves.
  double p_value = 1;
  std::string_view name{};  ///< This names its curve, where a test has several.
};

/// Makes a two-sided global test. The observed curve leaves the envelope only if the p-value is at most alpha.
///
/// Ranks see a long departure but not a high one, since along a curve nearly every simulation is the highest somewhere.
/// So each curve is ranked twice, by extreme rank length and by its greatest standardised deviation, and keeps the more
/// extreme rank; the other one breaks ties. The envelope is the hull of the curves that are not rejected.
Envelope global_envelope(const Ensemble& curves, double alpha);

/// Gives each curve the share of all curves that are at least as extreme by the extreme rank length of Myllymäki,
/// Mrkvička, Grabarnik, Seijo and Hahn (2017).
std::vector<double> extreme_rank_length(const Ensemble& curves);

/// Where a curve is farthest from the mean of them all, in their standard deviations.
struct Deviation {
  std::size_t point = 0;
  double z = 0;
};

std::vector<Deviation> greatest_deviations(const Ensemble& curves);
/// Returns how many of those standard deviations the data is out at each point.
std::vector<double> standardised_data(const Ensemble& curves);

/// Returns the fewest simulations with which a p-value can reach alpha.
std::size_t simulations_needed(double alpha);

}  // namespace stipple
