#pragma once

#include <cstddef>
#include <vector>

#include "geometry/base/primitives.h"

namespace stipple {

/// The criterion M̂(t) is Diggle's estimate, up to constants, of the mean squared error of the intensity that a uniform
/// kernel of radius t gives. The best radius is where it is lowest. It is saw-toothed, since it jumps as each pair of
/// events comes within reach. lowest() and the functions after it need a criterion that is not empty.
struct Criterion {
  /// A search for `Best` finds the same lowest point and near_best() as the whole one, but elsewhere m is rough or
  /// infinite.
  enum class Search { Whole, Best };
  /// The saw teeth are measured over this many radii on each side.
  static constexpr std::size_t kNeighbours = 16;

  std::vector<double> t;         ///< The radii are in rising order.
  std::vector<double> m;         ///< This is M̂ at each radius.
  std::vector<double> variance;  ///< This is the part of each m that is the kernel estimate's variance.

  /// Returns the radii to search: 256 geometric steps up to `top`, from `typical_gap` or from top/2 if that is less.
  static std::vector<double> search_steps(double typical_gap, double top);

  bool empty() const { return t.empty(); }
  /// Returns the index of the least m, and the first if several are equal.
  std::size_t lowest() const;

  /// Returns the indices of at most `count` distinct minima: the lowest, and then others by prominence. Another minimum
  /// counts only if it stands well clear of the saw teeth around it, and its radius differs from those of the better
  /// ones by a factor of 2.
  std::vector<std::size_t> minima(std::size_t count) const;

  /// Returns the value of M̂ up to which a radius does nearly as well as the best. That is the least M̂, plus a tenth
  /// of the variance term there and an allowance for its saw teeth.
  double good_enough() const;
  /// Returns the range from the first to the last radius that is good enough.
  Interval near_best() const;
};

}  // namespace stipple
