#pragma once

#include <cstddef>
#include <vector>

#include "geometry/base/primitives.h"

namespace stipple {

/// Diggle's estimate M̂(t) of the mean squared error of a uniform kernel of radius t, up to constants.
struct Criterion {
  /// A search for `Best` finds the same lowest point and near_best() as the whole one, but elsewhere m is rough or
  /// infinite.
  enum class Search { Whole, Best };
  /// The saw teeth are measured over this many radii on each side.
  static constexpr std::size_t kNeighbours = 16;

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

  /// M̂ at its lowest, plus a tenth of the variance term there and an allowance for its saw teeth.
  double good_enough() const;
  /// The radii that do nearly as well as the lowest: those from the first to the last that is good enough.
  Interval near_best() const;
};

}  // namespace stipple
