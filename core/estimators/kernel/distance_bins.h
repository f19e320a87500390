#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <span>

#include "geometry/base/quadrature.h"
#include "geometry/base/simd.h"

namespace stipple {

/// Where the edges of bins lie: at origin + k·cell, on the distance or on its logarithm.
struct Lattice {
  double origin = 0;
  double cell = 1;
  std::size_t cells = 0;
  std::size_t moments = 1;   ///< 1, 4 or 8. Of 4, the last is only padding.
  bool logarithmic = false;  ///< Distances outside the lattice count as at its nearer end.
  bool halved = false;       ///< Each cell is two bins, parted at the fraction `split`.
  double split = 0;

  std::size_t bins() const { return halved ? 2 * cells : cells; }
  /// The distance at a position counted in cells.
  double distance(double position) const {
    return logarithmic ? std::exp(origin + position * cell) : origin + position * cell;
  }
};

/// Weighted distances reduced to Σw, Σws, Σws² … per bin, where s is the distance from the bin's start, in cells.
/// The sum over the distances of any function that is a polynomial within each bin is then exact.
class DistanceBins {
 public:
  explicit DistanceBins(const Lattice& lattice) : lattice_(lattice), sums_(lattice.bins() * lattice.moments) {}

  const Lattice& lattice() const { return lattice_; }
  /// The moments of the first bin, then of the second, and so on.
  std::span<const double> sums() const { return sums_; }
  std::span<double> sums() { return sums_; }

  /// Both arrays are padded; null weights mean 1.
  void add(const double* distances, const double* weights, std::size_t count);
  /// The other bins must be on the same lattice.
  void add(const DistanceBins& other, double share);

  /// Σ w·f(d) over one bin of a lattice of 4 moments that is not halved, with f taken as a quadratic across the bin.
  double sum_of(std::size_t bin, const std::function<double(double)>& f) const;
  /// The three distances at which that takes f, and the weight of each.
  std::array<QuadratureNode, 3> nodes_of(std::size_t bin) const;

 private:
  Lattice lattice_;
  AlignedDoubles sums_;
};

/// Σ aᵢbᵢ.
double dot_product(const double* a, const double* b, std::size_t count);

}  // namespace stipple
