#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>
#include <cstddef>
#include <span>

namespace stipple {

/// Returns the weights that turn values at the positions 0 … N − 1 into the value at `u` of the polynomial through
/// them.
template <std::size_t N>
std::array<double, N> lagrange_weights(double u) {
  static constexpr std::array<double, N> kScale = [] {
    std::array<double, N> scale{};
    for (std::size_t i = 0; i < N; ++i) {
      scale[i] = 1;
      for (std::size_t j = 0; j < N; ++j) scale[i] /= i == j ? 1 : static_cast<double>(i) - static_cast<double>(j);
    }
    return scale;
  }();
  std::array<double, N> weights = kScale;
  double below = 1;
  double above = 1;
  for (std::size_t i = 0; i < N; ++i) {
    weights[i] *= below;
    weights[N - 1 - i] *= above;
    below *= u - static_cast<double>(i);
    above *= u - static_cast<double>(N - 1 - i);
  }
  return weights;
}

/// Evaluates at `u` the cubic through the four nearest of `values`, which stand at the positions 0, 1, 2 and so on.
/// There must be at least four. Beyond either end it extrapolates.
inline double interpolate(std::span<const double> values, double u) {
  assert(values.size() >= 4);
  const double first = std::clamp(std::floor(u) - 1, 0.0, static_cast<double>(values.size() - 4));
  const auto weights = lagrange_weights<4>(u - first);
  const double* nodes = &values[static_cast<std::size_t>(first)];
  return weights[0] * nodes[0] + weights[1] * nodes[1] + weights[2] * nodes[2] + weights[3] * nodes[3];
}

/// Interpolates linearly between values that stand at the middles of the cells from 0 to 1, from 1 to 2 and so on.
/// Beyond the outer middles, and beside a null, it gives the value of the cell that holds `u`.
inline double between_middles(std::span<const double> values, double u) {
  const double at = std::clamp(u - 0.5, 0.0, static_cast<double>(values.size() - 1));
  const double below = values[static_cast<std::size_t>(at)];
  const double value = below + (at - std::floor(at)) * (values[static_cast<std::size_t>(std::ceil(at))] - below);
  return std::isnan(value) ? values[static_cast<std::size_t>(std::round(at))] : value;
}

}  // namespace stipple
