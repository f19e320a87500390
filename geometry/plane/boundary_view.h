#pragma once

#include <cstddef>
#include <vector>

#include "geometry/plane/window.h"

namespace stipple {

/// The edges of a window within reach of one point, as seen from it. The window is the signed sum of the triangles
/// between the point and its edges, so anything with circular symmetry is a sum over these. One per thread.
///
///     BoundaryView view(window);
///     view.centre_on(p, 50);
///     CircleShares().compute(view, radii, shares.data());  // No radius above 50.
class BoundaryView {
 public:
  explicit BoundaryView(const Window& window) : window_(window) {}

  /// Looks again from p, which may lie inside, outside or on the boundary.
  void centre_on(Vec2 p, double reach);

  const Window& window() const { return window_; }
  std::size_t size() const { return size_; }
  /// The share inside the window of a vanishing circle: 1 inside, 0 outside, 1/2 on an edge.
  double inside() const { return inside_; }
  /// The distance to the boundary; infinite if that is out of reach.
  double clearance() const { return clearance_; }

  /// Padded columns. The distance to each edge's line, positive where the edge runs anticlockwise about the point,
  /// and where it starts and ends, measured along that line from the foot of the perpendicular.
  const double* offset() const { return offset_.data(); }
  const double* start() const { return start_.data(); }
  const double* end() const { return end_.data(); }

 private:
  void gather(Vec2 p, double reach);

  const Window& window_;
  std::size_t size_ = 0;
  double inside_ = 0;
  double clearance_ = kInfinity;
  std::vector<double> offset_, start_, end_;
};

}  // namespace stipple
