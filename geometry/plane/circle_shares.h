#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "geometry/base/simd.h"
#include "geometry/plane/boundary_view.h"

namespace stipple {

/// Smaller circles are taken as this large, so that one about a point on the boundary is seen to be half outside.
inline double smallest_circle(const Window& window) {
  return std::max(100 * window.bounds().rounding(), 4 * window.slack());
}

/// The shares inside a window of many circles about one point, exact up to rounding. One per thread.
class CircleShares {
 public:
  /// Writes a share in [0, 1] for each radius. No radius may exceed the view's reach.
  void compute(const BoundaryView& view, std::span<const double> radii, double* shares);

  /// Working space, kept between calls.
  struct Scratch {
    std::vector<std::int32_t> bucket, first_in_bucket, place;
    AlignedDoubles inverse_radius, lost, lost_from_here;
  };

 private:
  Scratch scratch_;
};

}  // namespace stipple
