#pragma once

#include <span>

#include "core/estimators/kernel/kernel.h"
#include "core/estimators/surface/node_grid.h"
#include "geometry/index/point_strips.h"
#include "geometry/plane/grid.h"

namespace stipple {

/// Replaces points by weights on a grid of nodes a third of a standard deviation apart. The Gaussian is smooth at that
/// spacing, so its sums over the nodes equal those over the points to 2e-5 of a kernel's peak. On a grid the sums
/// separate by axis, and their cost no longer depends on the number of points.
class GaussianNodes {
 public:
  using Nodes = NodeGrid<8>;

  /// Takes the points in `box`. Nodes are counted from `anchor`.
  GaussianNodes(const PointStrips& points, double sd, const Box& box, Vec2 anchor);

  /// Returns about how many nodes a box would need, without making them.
  static double nodes_for(const Box& box, double sd) { return Nodes::nodes_for(box, sd / 3); }

  /// Writes the kernel sum at each cell's centre, row by row. `out` must have one value for each cell.
  void sum(const Grid& grid, std::span<double> out) const;

  /// Returns the kernel sums at the nodes themselves, which can be interpolated anywhere in the box.
  Nodes smoothed() const;

 private:
  Smoother smoother_;
  Nodes nodes_;
};

}  // namespace stipple
