#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/estimators/kernel/kernel.h"
#include "core/estimators/surface/node_grid.h"
#include "geometry/base/monitor.h"
#include "geometry/plane/boundary_view.h"
#include "geometry/plane/grid.h"

namespace stipple {

/// Computes p(x), the mass inside a window of a planar kernel about x, by which an edge correction divides. It is safe
/// to use from many threads.
///
/// The mass is the share of a vanishing circle that is inside, less the mass beyond each edge in reach, which is an
/// integral along that edge. Where places lie much closer together than the bandwidth, it is interpolated between such
/// sums on a grid of nodes, to 3e-4.
class KernelMass {
 public:
  /// `places` is how many will be asked of at() in all. If they outnumber the nodes of a grid over the whole window,
  /// that grid is computed here. The window must outlive this.
  KernelMass(const Window& window, const Smoother& smoother, std::size_t places = 0);

  /// Returns the mass about p without interpolating. It is at least kNoise, so it can be divided by. The view must be
  /// of the same window, and is moved to p.
  double exact(BoundaryView& view, Vec2 p) const;

  /// Returns the mass about each place. The places must lie in the window.
  std::vector<double> at(std::span<const Vec2> places, Monitor& monitor) const;

  /// Divides each positive value by the mass about its cell's centre. Cells outside the window must be null or zero.
  void divide(const Grid& grid, std::span<double> values) const;

 private:
  using Nodes = NodeGrid<4>;
  double spacing() const;
  /// Returns the interpolated mass if it is large enough to rely on, and otherwise the exact one.
  double trusted(double interpolated, BoundaryView& view, Vec2 p) const;

  const Window& window_;
  Smoother smoother_;
  std::optional<Nodes> whole_;
};

}  // namespace stipple
