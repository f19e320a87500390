#pragma once

#include <optional>

#include "core/estimators/kernel/weight_sums.h"
#include "core/inference/plane/rounding.h"
#include "core/models/processes.h"
#include "geometry/index/point_strips.h"

namespace stipple {

/// What a second type is to the cases.
enum class AtRisk {
  Controls,   ///< They are the individuals who are no cases.
  Population  ///< Its weights are in proportion to the cases that are expected.
};

/// Where the null expects the weight of the first type: evenly over the window, in proportion to a trend, or on the
/// points of a second type. With a second type all weights are counts of individuals.
class Background {
 public:
  /// The window must outlive this, and the first type must have some weight. With a grid, what is expected lies on its
  /// nodes.
  Background(const Window& window, const Sample& sample, std::optional<Surface> trend, AtRisk second = AtRisk::Controls,
             const std::optional<Rounding>& grid = std::nullopt);

  const Window& window() const { return window_; }
  /// Returns the variance of the weight in some place, over its mean.
  double dispersion() const { return dispersion(sums_, 1); }
  /// Does the same for ground that holds these events, and so is `level` times as dense as the null.
  double dispersion(const WeightSums& events, double level) const;
  /// Calls add(place, weight expected there), for at least about so many places unless they are the points.
  void spread(double places, const std::function<void(Vec2, double)>& add) const;
  /// `part` must lie in the window.
  double expected_in(const Window& part) const;

  /// Says whether a whole event is expected within a radius of some place.
  bool expects_one_within(double radius) const;
  /// If what is expected lies on points, this returns the median distance between neighbouring ones, and otherwise 0.
  double resolution() const;

 private:
  /// Returns the trend at a place, or 0 if an event there would be recorded outside the window.
  double density(Vec2 p) const;
  double mean_density(const Window& part, double places) const;

  const Window& window_;
  std::optional<Surface> trend_;
  std::optional<Rounding> grid_;
  std::optional<PointStrips> at_risk_;  ///< With two types, each place has the weight that is expected there.
  WeightSums sums_;
  double count_;
  double intensity_ = 0;  ///< It is per unit of the trend.
  double share_ = 0;      ///< With controls, this share of the individuals are cases.
};

}  // namespace stipple
