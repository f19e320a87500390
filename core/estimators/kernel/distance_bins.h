#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <span>

#include "geometry/base/quadrature.h"
#include "geometry/base/simd.h"

namespace stipple {

/// A lattice says where the edges of bins lie: at origin + k·cell, on the distance or on its logarithm. A distance
/// outside the lattice counts as lying at its nearer end.
struct Lattice {
  double origin = 0;
  double cell = 1;
  std::size_t cells = 0;
  std::size_t moments = 1;   ///< Each bin keeps 1, 4 or 8 sums. Of 4, the last is only padding.
  bool logarithmic = false;  ///< The origin and the cell are on the scale of the distance's natural logarithm.
  bool halved = false;       ///< Each cell is two bins, parted at the fraction `split`.
  double split = 0;

  std::size_t bins() const { return halved ? 2 * cells : cells; }
  /// Returns the distance at a position that is counted in cells from the origin.
  double distance(double position) const {
    return logarithmic ? std::exp(origin + position * cell) : origin + position * cell;
  }
};

/// Reduces weighted distances to the moments Σw, Σws, Σws² and so on in each bin, where s is the distance from the
/// bin's start, in cells. They give the exact sum over the distances of any function that is a polynomial of low enough
/// degree within each bin, in memory that does not grow with the number of distances.
class DistanceBins {
 public:
  explicit DistanceBins(const Lattice& lattice) : lattice_(lattice), sums_(lattice.bins() * lattice.moments) {}

  const Lattice& lattice() const { return lattice_; }
  /// Returns the moments of the first bin, then those of the second, and so on.
  std::span<const double> sums() const { return sums_; }
  std::span<double> sums() { return sums_; }

  /// Adds `count` distances. Both arrays must be padded, and null weights mean 1 each.
  void add(const double* distances, const double* weights, std::size_t count);
  /// Adds `share` times the moments of other bins, which must be on the same lattice.
  void add(const DistanceBins& other, double share);

  /// Returns Σ w·f(d) over one bin, with f taken as a quadratic across it. The lattice must have 4 moments, and must
  /// not be halved.
  double sum_of(std::size_t bin, const std::function<double(double)>& f) const;
  /// Returns the three distances at which sum_of() evaluates f, and the weight of each, which may be negative.
  std::array<QuadratureNode, 3> nodes_of(std::size_t bin) const;

 private:
  Lattice lattice_;
  AlignedDoubles sums_;
};

/// Returns Σ aᵢbᵢ. The arrays need no padding.
double dot_product(const double* a, const double* b, std::size_t count);

}  // namespace stipple
