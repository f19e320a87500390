#pragma once

#include <array>
#include <cstddef>

#include "geometry/base/primitives.h"

namespace stipple {

/// With s the distance in bandwidths, the first three kernels are in proportion to (1 − s²)ᵐ up to s = 1, and the
/// enumerator's value is the power m. The Gaussian is in proportion to exp(−s²/2).
enum class Kernel { Uniform = 0, Epanechnikov = 1, Quartic = 2, Gaussian };

/// The uniform kernel jumps at its rim, which belongs to it: squared radii this far past 1 are still inside.
inline constexpr double kRimSlack = 10 * kNoise;

/// Returns the kernel as a share of its peak, where q is the squared distance in bandwidths.
inline double falloff(Kernel kernel, double q) {
  if (kernel == Kernel::Gaussian) return std::exp(-q / 2);
  if (kernel == Kernel::Uniform) return q <= 1 + kRimSlack ? 1 : 0;
  const double height = std::max(0.0, 1 - q);
  return kernel == Kernel::Quartic ? height * height : height;
}

/// A smoother is a kernel with a positive bandwidth. That is its radius, boundary included, or for the Gaussian its
/// standard deviation. The functions named planar are for the kernel in the plane, and the others for that on a line.
/// Either integrates to 1.
struct Smoother {
  Kernel kernel = Kernel::Quartic;
  double bandwidth = 1;

  /// Returns the kernel that has, on a line, the variance of a uniform one of radius t.
  static Smoother like_interval(Kernel kernel, double t);
  /// Returns the kernel that has, in the plane, this standard deviation along each axis.
  static Smoother with_planar_sd(Kernel kernel, double sd);

  bool gaussian() const { return kernel == Kernel::Gaussian; }
  /// Returns the distance at which sums cut the kernel off. The Gaussian is cut at 7e-10 of its peak on a line, and at
  /// 3e-7 in the plane.
  double reach() const { return gaussian() ? 6.5 * bandwidth : bandwidth; }
  double planar_reach() const { return gaussian() ? 5.5 * bandwidth : bandwidth; }
  double sd() const;
  double planar_sd() const;

  double density(double offset) const;
  /// Returns the integral of density() from −∞ to the offset.
  double mass_below(double offset) const;
  /// Returns the integral of the square of density() from −∞ to the offset.
  double squares_below(double offset) const;
  /// Returns the integral of the square of density() over the whole line.
  double roughness() const;
  double planar_density(double squared_distance) const;

  /// Returns the coefficients of density(offset + s·unit) in rising powers of s, as if the kernel's formula had no end.
  /// They are exact for the polynomial kernels, and the start of the Taylor series for the Gaussian.
  std::array<double, 8> expansion(double offset, double unit) const;
};

}  // namespace stipple
