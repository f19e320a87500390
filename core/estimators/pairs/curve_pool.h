#pragma once

#include <cassert>
#include <cstddef>
#include <vector>

#include "geometry/base/primitives.h"

namespace stipple {

/// Accumulates the weighted mean and standard deviation of some curves at each distance. A null value is left out at
/// its own distance only.
class CurvePool {
 public:
  explicit CurvePool(std::size_t size) : weights_(size), squared_weights_(size), sums_(size), squares_(size) {}

  void add(const std::vector<double>& values, double weight) {
    assert(values.size() <= sums_.size());
    for (std::size_t k = 0; k < values.size(); ++k) {
      if (std::isnan(values[k])) continue;
      weights_[k] += weight;
      squared_weights_[k] += weight * weight;
      sums_[k] += weight * values[k];
      squares_[k] += weight * square(values[k]);
    }
  }
  /// The mean is null where no curve had a value.
  std::vector<double> mean() const {
    std::vector<double> out = sums_;
    for (std::size_t k = 0; k < out.size(); ++k) out[k] /= weights_[k];
    return out;
  }
  /// Returns the standard deviation, with the divisor Σw − Σw²/Σw. It is null where under two curves had any weight.
  std::vector<double> spread() const {
    std::vector<double> out = mean();
    for (std::size_t k = 0; k < out.size(); ++k) {
      const double freedom = weights_[k] - squared_weights_[k] / weights_[k];
      out[k] =
          freedom > kMargin * weights_[k] ? std::sqrt(std::max(0.0, squares_[k] - out[k] * sums_[k]) / freedom) : kNull;
    }
    return out;
  }

 private:
  std::vector<double> weights_, squared_weights_, sums_, squares_;
};

}  // namespace stipple
