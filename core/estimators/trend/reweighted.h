#pragma once

#include "core/estimators/pairs/pair_summary.h"
#include "core/estimators/trend/trend.h"

namespace stipple {

/// A summary of pairs that allows for a trend, by giving each point the weight 1/λ. Both must outlive it.
class LocallyReweighted : public Summary<Sample> {
 public:
  LocallyReweighted(const PairSummary& plain, const Trend& trend) : plain_(plain), trend_(trend) {}

  PairEstimate estimate(const Sample& sample, Monitor& monitor) const {
    Sample weighted{{sample.first.points, trend_.at_points(sample.first.points, monitor)}};
    for (double& weight : weighted.first.weights) weight = 1 / weight;
    return plain_.estimate(weighted, monitor);
  }

  const std::vector<double>& distances() const override { return plain_.distances(); }
  std::vector<double> curve(const Sample& sample, Monitor& monitor) const override {
    return estimate(sample, monitor).values;
  }
  std::vector<double> random_values() const override { return plain_.random_values(); }

 private:
  const PairSummary& plain_;
  const Trend& trend_;
};

}  // namespace stipple
