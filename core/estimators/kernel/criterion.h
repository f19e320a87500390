#pragma once

#include <cstddef>
#include <vector>

#include "geometry/base/primitives.h"

namespace stipple {

/// Diggle's estimate M̂(t) of the mean squared error of a uniform kernel of radius t, up to constants.
struct Criterion {
  std::vector<double> t;
  std::vector<double> m;
  std::vector<double> variance;  ///< The part of m that is the kernel estimate's variance.

  /// The radii searched: 256 geometric steps up to `top`, from `typical_gap` or from top/2 if that is less.
  static std::vector<double> search_steps(double typical_gap, double top);

  bool empty() const { return t.empty(); }
  std::size_t lowest() const;

  /// At most `count` distinct minima: the lowest, then others by prominence. M̂ is saw-toothed, so another minimum
  /// counts only if it stands well clear of the teeth around it, and differs from the better ones by a factor of 2.
  std::vector<std::size_t> minima(std::size_t count) const;

  /// The radii that do nearly as well as the lowest: M̂ is higher by less than a tenth of the variance term there,
  /// plus an allowance for its saw teeth.
  Interval near_best() const;
};

}  // namespace stipple
