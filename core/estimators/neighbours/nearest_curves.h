#pragma once

#include <span>
#include <vector>

#include "core/estimators/summary.h"
#include "geometry/index/point_strips.h"
#include "geometry/plane/window.h"

namespace stipple {

/// Kaplan and Meier's estimate of the distribution of the distances, at even steps r. A distance is censored at its
/// `edge` if that is shorter. One within `tolerance` of a step is not beyond it.
std::vector<double> kaplan_meier(std::span<const double> distances, std::span<const double> edges,
                                 const std::vector<double>& r, double tolerance);

/// The distances to the nearest point: from a point (G), and from anywhere in the window (F). Both are censored at the
/// exact distance to the boundary. With two types, they are to the second, and G is from the first.
class NearestCurves {
 public:
  struct Estimate {
    std::vector<double> g;
    std::vector<double> f;
    double mean_distance = 0;  ///< From a point, without any correction.
  };

  /// About the greatest distance from the boundary. Beyond it every distance is censored, and the curves are null.
  static double depth_of(const Window& window);

  /// F is taken over about so many `places`. The window must outlive this.
  NearestCurves(const Window& window, double max_distance, std::size_t steps, double places);

  const std::vector<double>& distances() const { return distances_; }
  /// There must be two points, or one of each type.
  Estimate estimate(const Sample& sample, Monitor& monitor) const;

 private:
  const Window& window_;
  std::vector<double> distances_;
  double depth_;
  std::vector<Vec2> places_;
  std::vector<double> edges_;  ///< Their distances to the boundary; infinite beyond the greatest.
};

/// The distance from each point to the nearest of the targets, or to the nearest other one if they are the same.
std::vector<double> nearest_among(const PointStrips& points, const PointStrips& targets, Monitor& monitor);

}  // namespace stipple
