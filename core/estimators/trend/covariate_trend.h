#pragma once

#include <functional>
#include <vector>

#include "core/estimators/trend/trend.h"

namespace stipple {

/// An intensity whose logarithm is linear in some covariates, fitted to each pattern by Poisson maximum likelihood.
/// It is zero where a covariate has no value. Its integral is taken over a fixed lattice of places.
class CovariateTrend : public Trend {
 public:
  /// Null where it has no value. Safe to call from many threads.
  using Covariate = std::function<double(Vec2)>;

  CovariateTrend(const Window& window, std::vector<Covariate> covariates);

  /// The share of the window in which some covariate has no value.
  double empty_share() const { return empty_share_; }
  /// The first covariate that is constant, or is a sum of multiples of those before it. No fit is possible with one.
  std::optional<std::size_t> redundant() const { return redundant_; }
  /// False if the likelihood has no maximum, as when all the points lie where a covariate is greatest.
  bool has_maximum(const std::vector<Vec2>& points) const { return fit(points).settled; }

  /// The intercept, then the slopes. Every covariate must have a value at every point.
  std::vector<double> coefficients(const std::vector<Vec2>& points) const override;
  std::vector<double> at_points(const std::vector<Vec2>& points, Monitor& monitor) const override;
  std::vector<double> products(const std::vector<Vec2>& points, const PlacePairs& at, Monitor& monitor) const override;
  bool is_estimated() const override { return true; }
  /// The trend must outlive it.
  Surface surface(const std::vector<Vec2>& points, Monitor& monitor) const override;

 private:
  /// Of the covariates less their means, over their standard deviations.
  struct Coefficients {
    double intercept = 0;
    std::vector<double> slopes;
    double peak = 0;  ///< The greatest intensity on the lattice.
    bool settled = false;
  };

  Coefficients fit(const std::vector<Vec2>& points) const;
  double intensity(const Coefficients& fitted, Vec2 p) const;

  std::vector<Covariate> covariates_;
  std::vector<double> means_;
  std::vector<double> sds_;
  std::vector<double> lattice_;  ///< Their standardised values, place by place.
  double area_ = 0;              ///< That one place stands for.
  double empty_share_ = 0;
  std::optional<std::size_t> redundant_;
};

}  // namespace stipple
