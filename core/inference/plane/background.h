#pragma once

#include <optional>

#include "core/models/processes.h"

namespace stipple {

/// Where the null expects the weight of the first type: evenly over the window, in proportion to a trend, or on the
/// points of both types, whose weights are then counts of individuals.
class Background {
 public:
  /// The window must outlive this, and the first type must have some weight.
  Background(const Window& window, const Sample& sample, std::optional<Surface> trend);

  const Window& window() const { return window_; }
  /// Returns the variance of the weight in some place, over its mean.
  double dispersion() const { return dispersion_; }
  /// Calls add(place, weight expected there), for at least about so many places unless they are the points.
  void spread(double places, const std::function<void(Vec2, double)>& add) const;
  /// `part` must lie in the window.
  double expected_in(const Window& part) const;

 private:
  double mean_trend(const Window& part, double places) const;

  const Window& window_;
  std::optional<Surface> trend_;
  Pattern at_risk_;  ///< With two types, it holds all points, each with the weight expected there.
  double count_;
  double intensity_ = 0;  ///< It is per unit of the trend.
  double dispersion_ = 1;
};

}  // namespace stipple
