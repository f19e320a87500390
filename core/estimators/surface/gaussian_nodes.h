#pragma once

#include <span>

#include "core/estimators/kernel/kernel.h"
#include "core/estimators/surface/node_grid.h"
#include "geometry/index/point_strips.h"
#include "geometry/plane/grid.h"

namespace stipple {

/// Points replaced by weights on nodes a third of a standard deviation apart. Gaussian sums over the nodes separate
/// by axis, and equal those over the points to 2e-5 of a kernel's peak.
class GaussianNodes {
 public:
  using Nodes = NodeGrid<8>;

  /// Takes the points in `box`. Nodes are counted from `anchor`.
  GaussianNodes(const PointStrips& points, double sd, const Box& box, Vec2 anchor);

  static double nodes_for(const Box& box, double sd) { return Nodes::nodes_for(box, sd / 3); }

  /// Writes the kernel sum at each cell's centre.
  void sum(const Grid& grid, std::span<double> out) const;

  /// The kernel sums at the nodes themselves, to interpolate anywhere in the box.
  Nodes smoothed() const;

 private:
  Smoother smoother_;
  Nodes nodes_;
};

}  // namespace stipple
