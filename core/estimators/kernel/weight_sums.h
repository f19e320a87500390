#pragma once

#include <cstddef>
#include <span>

namespace stipple {

/// Σw and Σw² over some events.
struct WeightSums {
  double total = 0;
  double squares = 0;

  WeightSums() = default;
  /// No weights means 1 each.
  WeightSums(std::size_t count, std::span<const double> weights) {
    if (weights.empty()) total = squares = static_cast<double>(count);
    for (const double weight : weights) {
      total += weight;
      squares += weight * weight;
    }
  }

  void operator+=(const WeightSums& other) {
    total += other.total;
    squares += other.squares;
  }
};

}  // namespace stipple
