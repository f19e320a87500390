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

/// p(x), the mass inside a window of a planar kernel about x: a sum over the edges within reach. Where places lie much
/// closer than the bandwidth it is interpolated between such sums, to 3e-4. Safe to use from many threads.
class KernelMass {
 public:
  /// `places` is how many will be asked of at() in all. The window must outlive this.
  KernelMass(const Window& window, const Smoother& smoother, std::size_t places = 0);

  double exact(BoundaryView& view, Vec2 p) const;

  /// At places in the window.
  std::vector<double> at(std::span<const Vec2> places, Monitor& monitor) const;

  /// Divides each value that is not null by the mass at its cell's centre.
  void divide(const Grid& grid, std::span<double> values) const;

 private:
  using Nodes = NodeGrid<4>;
  double spacing() const;
  double trusted(double interpolated, BoundaryView& view, Vec2 p) const;

  const Window& window_;
  Smoother smoother_;
  std::optional<Nodes> whole_;
};

}  // namespace stipple
