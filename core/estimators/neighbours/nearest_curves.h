#pragma once

#include <span>
#include <vector>

#include "core/estimators/summary.h"
#include "geometry/index/point_strips.h"
#include "geometry/plane/window.h"

namespace stipple {

/// Gives Kaplan and Meier's estimate of the distances' distribution, at even steps r. A distance is censored at its
/// `edge` if that is shorter. One within `tolerance` of a step is not beyond it.
std::vector<double> kaplan_meier(std::span<const double> distances, std::span<const double> edges,
                                 const std::vector<double>& r, double tolerance);

/// The distributions of the distance to the nearest point: "G" from a point, and "F" from anywhere in the window. Both
/// are censored at the exact distance to the boundary. "J" is (1 − G)/(1 − F). With two types the distances are to the
/// second, and G is from the first.
class NearestCurves {
 public:
  /// Where less than this share of the window is that far from a point, J is mere noise. It takes 1 − F as no less.
  static constexpr double kLeastEmpty = 0.01;

  struct Estimate {
    Curves curves;
    double mean_distance = 0;  ///< This is from a point to its nearest, without any correction.
  };

  /// Returns about the greatest distance from the boundary. Beyond it all is censored, and the curves are null.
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
  std::vector<double> edges_;  ///< The places' distances to the boundary are infinite beyond the greatest.
};

/// Measures from each point to the nearest of the targets, or to the nearest other one if they are the same.
std::vector<double> nearest_among(const PointStrips& points, const PointStrips& targets, Monitor& monitor);

}  // namespace stipple
