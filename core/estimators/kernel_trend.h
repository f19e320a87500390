#pragma once

#include <vector>

#include "core/estimators/kernel_mass.h"
#include "core/models/processes.h"

namespace stipple {

/// A trend estimated from the points themselves, with an edge-corrected Gaussian kernel. Safe to use from many threads.
class KernelTrend {
 public:
  /// `places` is how many points will be asked about in all. The window must outlive this.
  KernelTrend(const Window& window, double sd, std::size_t places)
      : window_(window), smoother_{Kernel::Gaussian, sd}, mass_(window, smoother_, places) {}

  /// The intensity at each point, from the others. It is zero for a point with none in reach.
  std::vector<double> leaving_out(const std::vector<Vec2>& points, Monitor& monitor) const;

  /// The whole surface, to simulate from.
  Surface surface(const std::vector<Vec2>& points) const;

 private:
  const Window& window_;
  Smoother smoother_;
  KernelMass mass_;
};

/// A standard deviation that follows a trend and leaves clusters alone: the greater of Scott's rule and half the
/// greatest distance studied, widened until no lone point holds an outsize share of the weights 1/λ.
double trend_sd(const std::vector<Vec2>& points, const Window& window, double max_distance, Monitor& monitor);

/// The greatest share that one point has of the weights 1/λ; 1 if an intensity is zero.
double heaviest_share(const std::vector<double>& intensities);

/// More than this share, among n points, lets one point sway the whole estimate.
double outsize_share(std::size_t n);

}  // namespace stipple
