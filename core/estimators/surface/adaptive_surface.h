#pragma once

#include "core/estimators/surface/intensity_surface.h"

namespace stipple {

/// This is a kernel intensity in which each point has its own bandwidth (Abramson 1982), narrow where points are dense
/// and wide where they are sparse. That bandwidth is h·min(√(Ḡ/λ), 5), where λ is the intensity at the point with the
/// pilot's bandwidth h, and Ḡ is the weighted geometric mean of those intensities.
///
/// Each kernel is added to every cell that it reaches. The kernels are indexed in groups of like reach, so that a few
/// wide ones do not widen the search for all. The memory is in proportion to the number of points.
class AdaptiveSurface : public WindowField {
 public:
  /// If `corrected`, the pilot intensity is edge-corrected, and each kernel is divided by its own mass inside the
  /// window.
  AdaptiveSurface(const std::shared_ptr<const Window>& area, const PointStrips& points, const Smoother& pilot,
                  bool corrected, Monitor& monitor);

  std::string_view name() const override { return "intensity"; }
  /// Returns the least and the greatest bandwidth of any point.
  Interval bandwidths() const { return bandwidths_; }

  /// A bump is one point's kernel. Its height is its value at the centre, with the weight and the correction applied.
  struct Bump {
    Vec2 centre;
    Smoother smoother;
    double height = 0;
  };

 private:
  /// An octave indexes bumps whose reaches are within a factor of 2. A point's weight holds its index in `bumps_`.
  struct Octave {
    PointStrips points;
    double reach = 0;
  };

  /// Calls f for every bump that reaches into the box, and some others.
  template <class F>
  void visit(const Box& box, F f) const;
  void fill(const Grid& tile, std::span<double> values) const override;
  std::vector<double> inside_at(std::span<const Vec2> places, Monitor& monitor) const override;

  std::vector<Bump> bumps_;
  std::vector<Octave> octaves_;
  Interval bandwidths_{kInfinity, 0};
};

}  // namespace stipple
