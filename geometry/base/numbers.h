#pragma once

#include <algorithm>
#include <cassert>
#include <cmath>
#include <cstddef>
#include <vector>

namespace stipple {

/// Returns the middle value, or the mean of the two middle ones. There must be at least one value.
inline double median(std::vector<double> values) {
  assert(!values.empty());
  const auto middle = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
  std::nth_element(values.begin(), middle, values.end());
  return values.size() % 2 == 1 ? *middle : (*middle + *std::max_element(values.begin(), middle)) / 2;
}

inline std::vector<double> scaled(std::vector<double> values, double factor) {
  for (double& value : values) value *= factor;
  return values;
}

/// Returns last/count, 2·last/count and so on. The final value is exactly `last`.
inline std::vector<double> even_steps(double last, std::size_t count) {
  std::vector<double> steps(count, last);
  for (std::size_t k = 1; k < count; ++k) steps[k - 1] = last * static_cast<double>(k) / static_cast<double>(count);
  return steps;
}

/// Returns `count` values with a constant ratio, from `first` to exactly `last`. Both must be positive.
inline std::vector<double> geometric_steps(double first, double last, std::size_t count) {
  std::vector<double> steps(count, last);
  for (std::size_t k = 0; k + 1 < count; ++k) {
    steps[k] = first * std::pow(last / first, static_cast<double>(k) / static_cast<double>(count - 1));
  }
  return steps;
}

inline std::size_t count_nulls(const std::vector<double>& values) {
  return static_cast<std::size_t>(std::count_if(values.begin(), values.end(), [](double v) { return std::isnan(v); }));
}

}  // namespace stipple
