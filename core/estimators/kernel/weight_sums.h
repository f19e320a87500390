#pragma once

#include <cstddef>
#include <span>

namespace stipple {

/// Σw and Σw² over `count` events. No weights means 1 each.
struct WeightSums {
  double total = 0;
  double squares = 0;

  WeightSums(std::size_t count, std::span<const double> weights) {
    if (weights.empty()) total = squares = static_cast<double>(count);
    for (const double weight : weights) {
      total += weight;
      squares += weight * weight;
    }
  }
};

}  // namespace stipple
