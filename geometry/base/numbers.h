#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

namespace stipple {

/// The middle value, or the mean of the two middle ones. There must be at least one.
inline double median(std::vector<double> values) {
  const auto middle = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
  std::nth_element(values.begin(), middle, values.end());
  return values.size() % 2 == 1 ? *middle : (*middle + *std::max_element(values.begin(), middle)) / 2;
}

inline std::vector<double> scaled(std::vector<double> values, double factor) {
  for (double& value : values) value *= factor;
  return values;
}

/// last/count, 2·last/count … last.
inline std::vector<double> even_steps(double last, std::size_t count) {
  std::vector<double> steps(count, last);
  for (std::size_t k = 1; k < count; ++k) steps[k - 1] = last * static_cast<double>(k) / static_cast<double>(count);
  return steps;
}

/// `count` values from `first` to `last` with a constant ratio.
inline std::vector<double> geometric_steps(double first, double last, std::size_t count) {
  std::vector<double> steps(count, last);
  for (std::size_t k = 0; k + 1 < count; ++k) {
    steps[k] = first * std::pow(last / first, static_cast<double>(k) / static_cast<double>(count - 1));
  }
  return steps;
}

}  // namespace stipple
