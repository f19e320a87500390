#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "geometry/base/simd.h"
#include "geometry/plane/boundary_view.h"

namespace stipple {

/// Returns the radius that smaller circles are given, so that one about a point on the boundary is half outside.
inline double smallest_circle(const Window& window) {
  return std::max(100 * window.bounds().rounding(), 4 * window.slack());
}

/// Computes the share of the circumference that lies inside a window, for many circles about one point. The shares are
/// exact up to rounding. Each thread needs its own object.
///
/// A circle loses the angle over which it lies beyond an edge, with the sign of the edge's triangle in the
/// BoundaryView. That is nothing for a circle too small to reach the edge, and the edge's whole angle for one that
/// encloses it. So an edge costs an arc cosine only for the circles that cut it.
class CircleShares {
 public:
  /// Writes a share in [0, 1] for each radius. The radii may be in any order, but none may exceed the view's reach.
  void compute(const BoundaryView& view, std::span<const double> radii, double* shares);

  /// This working space is kept between calls. It is public only for the SIMD code.
  struct Scratch {
    std::vector<std::int32_t> bucket, first_in_bucket, place;
    AlignedDoubles inverse_radius, lost, lost_from_here;
  };

 private:
  Scratch scratch_;
};

}  // namespace stipple
