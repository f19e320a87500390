#pragma once

#include <cstddef>
#include <vector>

#include "core/estimators/kernel/distance_bins.h"
#include "core/estimators/kernel/kernel.h"

namespace stipple {

/// Kernel sums at evenly spaced centres, from binned distances. Bin edges fall on both ends of every centre's kernel,
/// so the sums are exact for the polynomial kernels; for the Gaussian they are good to 1e-8 of its peak.
class KernelFilter {
 public:
  /// Centres lie at first + k·step, and distances between 0 and `greatest`. A distance within `tolerance` of the end
  /// of a uniform kernel is inside it.
  KernelFilter(const Smoother& smoother, double first, double step, double greatest, double tolerance);

  const Lattice& lattice() const { return lattice_; }

  /// Σ w·k(centre − d) at centre k, which may be negative. The bins must be on lattice().
  double sum(const DistanceBins& bins, std::ptrdiff_t k) const;

  /// About how many numbers the bins would hold.
  static double size(const Smoother& smoother, double step, double greatest);

 private:
  Lattice lattice_;
  std::ptrdiff_t first_sum_ = 0;
  std::ptrdiff_t sums_per_step_ = 0;
  std::vector<double> coefficients_;
};

}  // namespace stipple
