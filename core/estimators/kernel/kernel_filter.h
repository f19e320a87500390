#pragma once

#include <cstddef>
#include <vector>

#include "core/estimators/kernel/distance_bins.h"
#include "core/estimators/kernel/kernel.h"

namespace stipple {

/// Computes kernel sums at evenly spaced centres from binned distances. The sums are exact for the polynomial kernels,
/// and good to 1e-8 of its peak for the Gaussian.
///
/// The lattice has bin edges on both ends of every centre's kernel, so within a bin the kernel is one polynomial. The
/// step is a whole number of cells, so all centres share one list of coefficients. A sum is then the dot product of
/// that list with the bins' moments, and its cost does not depend on the number of distances.
class KernelFilter {
 public:
  /// Centres lie at first + k·step, and distances between 0 and `greatest`. A distance within `tolerance` of the end
  /// of a uniform kernel is inside it.
  KernelFilter(const Smoother& smoother, double first, double step, double greatest, double tolerance);

  const Lattice& lattice() const { return lattice_; }

  /// Returns Σ w·kernel(centre − d) at the centre with index k, which may be negative. The bins must be on lattice().
  double sum(const DistanceBins& bins, std::ptrdiff_t k) const;

  /// Returns about how many numbers the bins would hold, without making them.
  static double size(const Smoother& smoother, double step, double greatest);

 private:
  Lattice lattice_;
  std::ptrdiff_t first_sum_ = 0;
  std::ptrdiff_t sums_per_step_ = 0;
  std::vector<double> coefficients_;
};

}  // namespace stipple
