#pragma once

#include <functional>
#include <vector>

#include "core/estimators/trend/trend.h"

namespace stipple {

/// This is an intensity whose logarithm is linear in some covariates, fitted to each pattern by Poisson maximum
/// likelihood. It is zero where a covariate has no value. Its integral is taken over a fixed lattice of about 65,536
/// places. Every function that takes points fits them anew, and every covariate must have a value at each of them.
class CovariateTrend : public Trend {
 public:
  /// A covariate returns null where it has no value. It must be safe to call from many threads.
  using Covariate = std::function<double(Vec2)>;

  /// There must be at least one covariate.
  CovariateTrend(const Window& window, std::vector<Covariate> covariates);

  /// Returns the share of the window in which some covariate has no value.
  double empty_share() const { return empty_share_; }
  /// Returns the index of the first covariate that is constant, or is a linear function of those before it. If there is
  /// one, nothing may be fitted.
  std::optional<std::size_t> redundant() const { return redundant_; }
  /// Returns false if the likelihood has no maximum, as when all the points lie where a covariate is greatest.
  bool has_maximum(const std::vector<Vec2>& points) const { return fit(points).settled; }

  /// Returns the intercept of the log intensity, and then its slope per unit of each covariate.
  std::vector<double> coefficients(const std::vector<Vec2>& points) const override;
  std::vector<double> at_points(const std::vector<Vec2>& points, Monitor& monitor) const override;
  Products products_at(PlacePairs at, Monitor& monitor) const override;
  bool is_estimated() const override { return true; }
  /// The surface refers to this trend, which must outlive it.
  Surface surface(const std::vector<Vec2>& points, Monitor& monitor) const override;

 private:
  /// These apply to the standardised covariates, which have a mean of 0 and a variance of 1 over the lattice.
  struct Coefficients {
    double intercept = 0;
    std::vector<double> slopes;
    double peak = 0;       ///< This is the greatest intensity on the lattice.
    bool settled = false;  ///< Newton's method converged.
  };

  double standardised(std::size_t j, Vec2 p) const { return (covariates_[j](p) - means_[j]) / sds_[j]; }
  Coefficients fit(const std::vector<Vec2>& points) const;
  double intensity(const Coefficients& fitted, Vec2 p) const;

  std::vector<Covariate> covariates_;
  std::vector<double> means_;
  std::vector<double> sds_;
  std::vector<double> lattice_;  ///< This holds the standardised covariates, place by place.
  std::vector<double> repeats_;  ///< Each of those stands for so many places with the same values.
  double area_ = 0;              ///< Each place of the lattice stands for this much area.
  double empty_share_ = 0;
  std::optional<std::size_t> redundant_;
};

}  // namespace stipple
