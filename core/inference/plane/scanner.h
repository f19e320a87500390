#pragma once

#include "core/estimators/surface/intensity_surface.h"
#include "core/inference/hotspots.h"
#include "core/inference/plane/scan.h"

namespace stipple {

/// Returns bandwidths that halve from a quarter of the window's width. They end where one point is expected under the
/// kernel, at twice the step that the positions were rounded to, or at two million cells.
std::vector<Smoother> bandwidth_ladder(const Window& window, std::size_t count, double rounding, Kernel kernel);

/// Scans a window, whose cells are those of a PlaneScan.
class PlaneScanner : public Scanner {
 public:
  /// `preferred` is the index of one of the smoothers. The points and the background must outlive this.
  PlaneScanner(std::shared_ptr<const Window> window, const PointStrips& points, const Background& background,
               Null<Sample> null, const std::vector<Smoother>& smoothers, std::optional<std::size_t> preferred);

  std::shared_ptr<const PlaneScan> scan(std::size_t rung) const { return scans_[rung]; }

  double greatest_by_chance(Random& random, Monitor& monitor) const override;
  std::vector<double> excess(std::size_t rung, Monitor& /*monitor*/) override {
    return scans_[rung]->z(points_.pattern());
  }
  Position position_of(std::size_t rung, std::size_t cell) const override {
    return {scans_[rung]->grid_about(cell).centre(cell)};
  }
  std::vector<std::vector<std::size_t>> patches(std::size_t rung, const std::vector<double>& z,
                                                double critical) const override;
  Ground ground_of(const Patch& patch, const std::vector<double>& z, double critical) const override;
  void measure(const Patch& patch, Hotspot& hotspot, Monitor& monitor) override;

 private:
  std::shared_ptr<const Window> window_;
  const PointStrips& points_;
  const Background& background_;
  Null<Sample> null_;
  std::vector<std::shared_ptr<const PlaneScan>> scans_;
  std::vector<std::optional<IntensitySurface>> surfaces_;  ///< A rung's is made when it first has a hotspot.
};

}  // namespace stipple
