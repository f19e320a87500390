#pragma once

#include <cstddef>
#include <vector>

#include "core/estimators/pairs/pair_correlation.h"

namespace stipple {

/// These are standard deviations at each distance of a pair correlation estimate. They are null where they do not
/// exist, and a list is empty if it was not computed. The numbers in brackets are the equations of Stoyan, Bertram and
/// Wendrock (1993).
struct PcfDeviations {
  std::vector<double> g_poisson;  ///< This is the deviation of g for n random points.
  std::vector<double> rho;        ///< This is the deviation of the product density λ²g for a Poisson process (4.1).
  std::vector<double> rho_low;    ///< This is the lower bound (4.4) on `rho`.
  std::vector<double> rho_high;   ///< This is the upper bound (4.3) on `rho`.
};

/// Returns the heuristic standard deviation (5.1) of the estimate `curve`. It is too small for clustered patterns.
std::vector<double> heuristic_deviation(const PairCorrelation& estimator, const PairEstimate& curve);

/// Computes `g_poisson` and `rho` for n points by integrating over the real window. They are good to about 1%, or 3%
/// for Ripley's correction.
PcfDeviations exact_deviations(const PairCorrelation& estimator, std::size_t n, Monitor& monitor);

/// Computes `g_poisson` by (4.7), and the bounds on `rho`, from the window's area, perimeter and eroded area. The
/// formulas hold for the Epanechnikov kernel.
PcfDeviations approximate_deviations(const PairCorrelation& estimator, std::size_t n, Monitor& monitor);

}  // namespace stipple
