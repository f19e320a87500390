#pragma once

#include "core/estimators/surface/intensity_surface.h"
#include "core/inference/hotspots.h"
#include "core/inference/plane/scan.h"

namespace stipple {

/// Returns bandwidths that halve from a quarter of the window's width. They end where one event is expected under the
/// kernel at the densest place, at the background's resolution, at `least`, or at two million cells.
std::vector<Smoother> bandwidth_ladder(const Background& background, double least, Kernel kernel);

/// Ground for which events are only counted. They have all been moved to its centres.
struct Blocks {
  std::vector<Vec2> centres;
  /// Each centre has its shape here. If there are none, it stands for the ground that is nearest to it.
  std::vector<std::vector<Polygon>> shapes{};
};

/// Scans a window, whose cells are those of a PlaneScan.
class PlaneScanner : public Scanner {
 public:
  /// The smoothers are in falling order. With blocks, a hotspot is made of whole ones. The points and the background
  /// must outlive this.
  PlaneScanner(std::shared_ptr<const Window> window, const PointStrips& points, const Background& background,
               Null<Sample> null, const std::vector<Smoother>& smoothers, Blocks blocks = {});

  std::shared_ptr<const PlaneScan> scan(std::size_t rung) const { return scans_[rung]; }

  double greatest_by_chance(Random& random, Monitor& monitor) const override;
  std::vector<double> excess(std::size_t rung, Monitor& /*monitor*/) override {
    return scans_[rung]->z(points_.pattern());
  }
  Position position_of(std::size_t rung, std::size_t cell) const override { return {scans_[rung]->centre(cell)}; }

  std::vector<Holding> lay_out_sites() override;
  Position position_of_site(std::size_t site) const override { return {centres_[site]}; }
  Sites neighbours(std::size_t site) const override;
  std::optional<std::size_t> site_in(std::size_t rung, std::size_t cell) const override;
  double at_site(std::size_t rung, const std::vector<double>& z, std::size_t site) const override {
    return scans_[rung]->between_cells(z, centres_[site]);
  }
  std::vector<double> excess_of(std::size_t rung, const std::vector<Tally>& sites) const override;
  double dispersion(const WeightSums& events, double level) const override {
    return background_.dispersion(events, level);
  }
  void measure(const Sites& sites, std::size_t rung, Hotspot& hotspot, Monitor& monitor) override;

 private:
  Region region_of(const Sites& sites);

  std::shared_ptr<const Window> window_;
  const PointStrips& points_;
  const Background& background_;
  Null<Sample> null_;
  Blocks blocks_;
  std::vector<std::shared_ptr<const PlaneScan>> scans_;
  std::vector<std::optional<IntensitySurface>> surfaces_;  ///< A rung's is made when it first has a hotspot.
  std::vector<Vec2> centres_;                              ///< These are the centres of the sites.
  std::vector<bool> is_ground_;  ///< A site is ground if it holds anything, or its centre is inside.
  std::vector<std::vector<std::uint32_t>> middles_;  ///< Each cell of each rung has its middle site here, or 0.
};

}  // namespace stipple
