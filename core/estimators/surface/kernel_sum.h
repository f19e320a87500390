#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/estimators/surface/gaussian_nodes.h"
#include "geometry/base/monitor.h"

namespace stipple {

/// Computes Σ wᵢ k(x − xᵢ) for a planar kernel k, with no edge correction. The sum is never negative, and the memory is
/// in proportion to the number of points. It is safe to use from many threads.
///
/// On a tile, a kernel that spans only a few cells is added cell by cell. A wider one goes through
/// sum_polynomial_rows(), or through GaussianNodes with the error stated there. At single places the points in reach
/// are summed directly, unless the kernel is Gaussian and the places are so many that nodes are quicker.
class KernelSum {
 public:
  /// on_tile() takes at most this many columns and rows.
  static constexpr std::size_t kTile = 128;

  KernelSum(const Pattern& pattern, const Smoother& smoother);
  /// The points are sorted again only if their strips are too high for the kernel.
  KernelSum(PointStrips points, const Smoother& smoother);

  /// Writes the sum at each cell's centre, row by row. `out` must have one value for each cell.
  void on_tile(const Grid& tile, std::span<double> out) const;
  std::vector<double> at(std::span<const Vec2> places, Monitor& monitor) const;

  /// Returns the sum at each point without that point's own kernel. The pattern must be the one that this was made
  /// from, in any order.
  std::vector<double> leaving_out(const Pattern& pattern, Monitor& monitor) const;

 private:
  double direct(Vec2 p) const;
  void stamp(const Grid& tile, std::span<double> out) const;

  Smoother smoother_;
  PointStrips points_;
  Box bounds_;
  std::optional<GaussianNodes> nodes_;
};

}  // namespace stipple
