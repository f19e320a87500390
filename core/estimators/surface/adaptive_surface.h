#pragma once

#include "core/estimators/surface/intensity_surface.h"

namespace stipple {

/// Kernel intensity with a bandwidth for each point (Abramson 1982): h·min(√(Ḡ/λ), 5), where λ is the intensity at the
/// point with the bandwidth h, and Ḡ the weighted geometric mean of those. Its memory follows the points.
class AdaptiveSurface : public WindowField {
 public:
  /// If `corrected`, λ is, and each kernel is divided by its own mass inside the window.
  AdaptiveSurface(const std::shared_ptr<const Window>& area, const PointStrips& points, const Smoother& pilot,
                  bool corrected, Monitor& monitor);

  std::string_view name() const override { return "intensity"; }
  Interval bandwidths() const { return bandwidths_; }

  /// One point's kernel.
  struct Bump {
    Vec2 centre;
    Smoother smoother;
    double height = 0;
  };

 private:
  /// Bumps within a factor of 2 in bandwidth. A point's weight is its place among the bumps.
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
