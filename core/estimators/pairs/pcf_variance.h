#pragma once

#include <cstddef>
#include <vector>

#include "core/estimators/pairs/pair_correlation.h"

namespace stipple {

/// Standard deviations at each distance of a pair correlation estimate, null where they do not exist. The numbers in
/// brackets are the equations of Stoyan, Bertram and Wendrock (1993).
struct PcfDeviations {
  std::vector<double> g_poisson;  ///< Of g, for n random points.
  std::vector<double> rho;        ///< Of the product density, for a Poisson process (4.1).
  std::vector<double> rho_low;    ///< Bounds on `rho`, by (4.4) and (4.3).
  std::vector<double> rho_high;
};

/// The heuristic (5.1) for the estimate `curve`. It is too small for clustered patterns.
std::vector<double> heuristic_deviation(const PairCorrelation& estimator, const PairEstimate& curve);

/// `g_poisson` and `rho`, integrated over the real window: to about 1%, or 3% for Ripley's correction.
PcfDeviations exact_deviations(const PairCorrelation& estimator, std::size_t n, Monitor& monitor);

/// `g_poisson` by (4.7), and the bounds. They hold for the Epanechnikov kernel.
PcfDeviations approximate_deviations(const PairCorrelation& estimator, std::size_t n, Monitor& monitor);

}  // namespace stipple
