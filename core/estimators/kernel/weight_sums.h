#pragma once

#include <cstddef>
#include <span>

namespace stipple {

/// This holds the sum of some events' weights, and the sum of their squares.
struct WeightSums {
  double total = 0;
  double squares = 0;

  WeightSums() = default;
  /// If `weights` is empty, there are `count` events of weight 1. Otherwise `count` is ignored.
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
