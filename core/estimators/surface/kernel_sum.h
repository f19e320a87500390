#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/estimators/surface/gaussian_nodes.h"
#include "geometry/base/monitor.h"

namespace stipple {

/// Σ wᵢ δ(x − xᵢ) in the plane, never negative. Its memory follows the points. Safe to use from many threads.
class KernelSum {
 public:
  /// on_tile() takes at most this many columns and rows.
  static constexpr std::size_t kTile = 128;

  KernelSum(const Pattern& pattern, const Smoother& smoother);
  /// Sorts them again only if their strips are too high for the kernel.
  KernelSum(PointStrips points, const Smoother& smoother);

  void on_tile(const Grid& tile, std::span<double> out) const;
  std::vector<double> at(std::span<const Vec2> places, Monitor& monitor) const;

  /// At each point of the pattern that it was made from, without that point's own kernel.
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
