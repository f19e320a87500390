#pragma once

#include "core/estimators/pairs/pair_summary.h"
#include "core/estimators/trend/trend.h"

namespace stipple {

/// A summary of the pairs of one type that allows for a trend. The points have no weights. The
/// plain summary and the trend must outlive it.
class Reweighted : public SingleCurve<Sample> {
 public:
  /// Returns null without a trend.
  static std::unique_ptr<Reweighted> of(const PairSummary& plain, const Trend* trend, bool global,
                                        const std::vector<Vec2>& observed, Monitor& monitor);

  virtual PairEstimate estimate(const Sample& sample, Monitor& monitor) const = 0;

  const std::vector<double>& distances() const override { return plain_.distances(); }
  std::vector<double> curve(const Sample& sample, Monitor& monitor) const override {
    return estimate(sample, monitor).values;
  }
  std::string_view name() const override { return plain_.name(); }

 protected:
  Reweighted(const PairSummary& plain, const Trend& trend) : plain_(plain), trend_(trend) {}

  const PairSummary& plain_;
  const Trend& trend_;
};

/// Each point weighs 1/λ, and the sum of those stands for the area, as it should where λ is near zero in part. A few
/// points where λ is low can then outweigh all the rest.
class LocallyReweighted : public Reweighted {
 public:
  LocallyReweighted(const PairSummary& plain, const Trend& trend) : Reweighted(plain, trend) {}

  PairEstimate estimate(const Sample& sample, Monitor& monitor) const override;
};

/// The trend goes inside the set covariance, γ(v) = ∫ λ(u) λ(u + v) du, and no point has a weight (Shaw, Møller and
/// Waagepetersen 2021). That is the window's own covariance times the mean of λ(u) λ(u + v), which is taken over a
/// fixed lattice of pairs of places, to about 0.5%, or 1% for a trend that is fitted to covariates.
class GloballyReweighted : public Reweighted {
 public:
  GloballyReweighted(const PairSummary& plain, const Trend& trend, const std::vector<Vec2>& observed, Monitor& monitor);

  PairEstimate estimate(const Sample& sample, Monitor& monitor) const override;

 private:
  /// Returns the logarithm of the mean product at each multiple of the step, for one ordered pair of points.
  std::vector<double> log_products(const std::vector<Vec2>& points, Monitor& monitor) const;

  double step_ = 0;
  Trend::Products products_;
  std::vector<std::size_t> ends_;  ///< The pairs at each multiple end here.
  std::vector<double> fixed_;      ///< It keeps log_products() if the trend does not depend on the points.
};

}  // namespace stipple
