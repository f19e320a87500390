#pragma once

#include <array>
#include <cstddef>

#include "geometry/base/primitives.h"

namespace stipple {

/// In the first three, the value is the power m of (1 − s²)ᵐ.
enum class Kernel { Uniform = 0, Epanechnikov = 1, Quartic = 2, Gaussian };

/// The uniform kernel jumps at its rim, which belongs to it: squared radii this far past 1 are still inside.
inline constexpr double kRimSlack = 10 * kNoise;

/// The kernel as a share of its peak, at squared radius q.
inline double falloff(Kernel kernel, double q) {
  if (kernel == Kernel::Gaussian) return std::exp(-q / 2);
  if (kernel == Kernel::Uniform) return q <= 1 + kRimSlack ? 1 : 0;
  const double height = std::max(0.0, 1 - q);
  return kernel == Kernel::Quartic ? height * height : height;
}

/// A kernel with its bandwidth: the radius, boundary included, or for the Gaussian the standard deviation.
struct Smoother {
  Kernel kernel = Kernel::Quartic;
  double bandwidth = 1;

  /// The kernel on a line with the variance of a uniform one of radius t.
  static Smoother like_interval(Kernel kernel, double t);
  /// The kernel in the plane with this standard deviation along each axis.
  static Smoother with_planar_sd(Kernel kernel, double sd);

  bool gaussian() const { return kernel == Kernel::Gaussian; }
  /// Where the kernel ends. The Gaussian is cut at 7e-10 of its peak on a line, and at 3e-7 in the plane.
  double reach() const { return gaussian() ? 6.5 * bandwidth : bandwidth; }
  double planar_reach() const { return gaussian() ? 5.5 * bandwidth : bandwidth; }
  double sd() const;
  double planar_sd() const;

  double density(double offset) const;
  /// The integral of density() up to the offset.
  double mass_below(double offset) const;
  /// The integral of its square up to the offset.
  double squares_below(double offset) const;
  /// ∫k².
  double roughness() const;
  double planar_density(double squared_distance) const;

  /// The coefficients of density(offset + s·unit) in powers of s, as if the kernel had no end. Exact unless Gaussian.
  std::array<double, 8> expansion(double offset, double unit) const;
};

}  // namespace stipple
