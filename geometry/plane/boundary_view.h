#pragma once

#include <cstddef>
#include <vector>

#include "geometry/plane/window.h"

namespace stipple {

/// Holds the edges of a window that are within reach of one point, as seen from that point. The window is the signed
/// sum of the triangles between the point and its edges, so the part inside it of anything with circular symmetry is a
/// sum over those triangles. Each thread needs its own view, and the window must outlive it.
///
///     BoundaryView view(window);
///     view.centre_on(p, 50);
///     CircleShares().compute(view, radii, shares.data());  // No radius above 50.
class BoundaryView {
 public:
  explicit BoundaryView(const Window& window) : window_(window) {}

  /// Moves the view to p, which may lie inside, outside or on the boundary. It takes the edges nearer than `reach`.
  void centre_on(Vec2 p, double reach);

  const Window& window() const { return window_; }
  /// Returns the number of edges in view. An edge in line with the point makes a flat triangle, and is left out.
  std::size_t size() const { return size_; }
  /// Returns the share inside the window of a vanishing circle about the point: 1 inside, 0 outside, and 1/2 on an
  /// edge.
  double inside() const { return inside_; }
  /// Returns the distance to the boundary, or infinity if that is out of reach.
  double clearance() const { return clearance_; }

  /// These padded columns have a value for each edge in view. The offset is the distance to the edge's line, and is
  /// positive if the edge runs anticlockwise about the point. The start and the end are measured along that line, from
  /// the foot of the perpendicular.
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
