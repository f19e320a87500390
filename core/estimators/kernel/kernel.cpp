#include "core/estimators/kernel/kernel.h"

namespace stipple {
namespace {

/// These are the constants of a kernel whose bandwidth is 1.
struct Shape {
  double peak, variance, roughness, planar_peak, planar_variance;
};

const Shape& shape_of(Kernel kernel) {
  static constexpr std::array<Shape, 4> kShapes{{
      {1.0 / 2, 1.0 / 3, 1.0 / 2, 1 / kPi, 1.0 / 4},
      {3.0 / 4, 1.0 / 5, 3.0 / 5, 2 / kPi, 1.0 / 6},
      {15.0 / 16, 1.0 / 7, 5.0 / 7, 3 / kPi, 1.0 / 8},
      {std::numbers::inv_sqrtpi / std::numbers::sqrt2, 1, std::numbers::inv_sqrtpi / 2, 1 / (2 * kPi), 1},
  }};
  return kShapes[static_cast<std::size_t>(kernel)];
}

}  // namespace

Smoother Smoother::like_interval(Kernel kernel, double t) {
  return {kernel, t / std::sqrt(3 * shape_of(kernel).variance)};
}

Smoother Smoother::with_planar_sd(Kernel kernel, double sd) {
  return {kernel, sd / std::sqrt(shape_of(kernel).planar_variance)};
}

double Smoother::sd() const { return bandwidth * std::sqrt(shape_of(kernel).variance); }
double Smoother::planar_sd() const { return bandwidth * std::sqrt(shape_of(kernel).planar_variance); }
double Smoother::roughness() const { return shape_of(kernel).roughness / bandwidth; }

double Smoother::density(double offset) const {
  return shape_of(kernel).peak / bandwidth * falloff(kernel, square(offset / bandwidth));
}

double Smoother::planar_density(double squared_distance) const {
  return shape_of(kernel).planar_peak / square(bandwidth) * falloff(kernel, squared_distance / square(bandwidth));
}

double Smoother::mass_below(double offset) const {
  if (gaussian()) return std::erfc(-offset / bandwidth / std::numbers::sqrt2) / 2;
  const double s = std::clamp(offset / bandwidth, -1.0, 1.0);
  const auto m = static_cast<double>(kernel);
  return 0.5 + shape_of(kernel).peak * s * (1 - s * s * (m / 3 - s * s * m * (m - 1) / 10));
}

double Smoother::squares_below(double offset) const {
  if (gaussian()) return roughness() * std::erfc(-offset / bandwidth) / 2;
  // (1 − s²)²ᵐ, term by term.
  const double s = std::clamp(offset / bandwidth, -1.0, 1.0);
  const int power = 2 * static_cast<int>(kernel);
  double integral = 0;
  double term = s;
  for (int j = 0; j <= power; ++j) {
    integral += term / (2 * j + 1);
    term *= -s * s * (power - j) / (j + 1);
  }
  return roughness() / 2 + square(shape_of(kernel).peak) / bandwidth * integral;
}

std::array<double, 8> Smoother::expansion(double offset, double unit) const {
  const double z = offset / bandwidth;
  const double u = unit / bandwidth;
  std::array<double, 8> c{shape_of(kernel).peak / bandwidth};
  if (gaussian()) {
    c[0] *= std::exp(-z * z / 2);
    for (std::size_t k = 1; k < c.size(); ++k) {
      c[k] = -(z * u * c[k - 1] + (k > 1 ? u * u * c[k - 2] : 0)) / static_cast<double>(k);
    }
    return c;
  }
  for (int power = 0; power < static_cast<int>(kernel); ++power) {
    for (std::size_t k = 5; k-- > 0;) {
      c[k] = (1 - z * z) * c[k] - (k > 0 ? 2 * z * u * c[k - 1] : 0) - (k > 1 ? u * u * c[k - 2] : 0);
    }
  }
  return c;
}

}  // namespace stipple
