#pragma once

#include <vector>

#include "core/estimators/surface/kernel_mass.h"
#include "core/estimators/trend/trend.h"

namespace stipple {

/// This trend is estimated from the points themselves, with an edge-corrected Gaussian kernel.
class KernelTrend : public Trend {
 public:
  /// `places` is how many points will be asked about in all. The window must outlive this.
  KernelTrend(const Window& window, double sd, std::size_t places)
      : window_(window), smoother_{Kernel::Gaussian, sd}, mass_(window, smoother_, places) {}

  /// Returns the intensity at each point, as estimated from the others. It is never taken below least(), so that a lone
  /// point's weight 1/λ cannot swamp all the rest.
  std::vector<double> at_points(const std::vector<Vec2>& points, Monitor& monitor) const override;
  /// Returns the intensity that one neighbour at distance zero would give.
  double least() const override { return smoother_.planar_density(0); }

  Products products_at(PlacePairs at, Monitor& monitor) const override;
  bool is_estimated() const override { return true; }
  std::optional<double> bandwidth() const override { return smoother_.bandwidth; }

  /// Returns the surface to simulate from. A simulated pattern is smoothed again, so from the plain estimate it would
  /// come out flatter than the data, and a steep trend would pass for clustering. The estimate is therefore multiplied
  /// by the smoothed ratio of the points to it, which undoes most of its flattening.
  Surface surface(const std::vector<Vec2>& points, Monitor& monitor) const override;

 private:
  const Window& window_;
  Smoother smoother_;
  KernelMass mass_;
};

/// Returns a standard deviation that follows a trend and leaves clusters alone: the greater of Scott's rule and a
/// quarter of the greatest distance studied.
double trend_sd(const std::vector<Vec2>& points, double max_distance);

}  // namespace stipple
