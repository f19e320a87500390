#pragma once

#include "core/estimators/pairs/pair_summary.h"

namespace stipple {

/// Ripley's K is the mean number of further points within r of a point, over the intensity. Its unit is an area.
class KFunction : public PairSummary {
 public:
  KFunction(const Window& window, const PairSettings& settings, Monitor& monitor);

  std::string_view name() const override { return "K"; }
  std::vector<double> random_values() const override;

 private:
  std::vector<double> from_bins(const DistanceBins& bins, const OfDistance& factor) const override;
};

/// Returns L = √(K/π), which is r for random points.
std::vector<double> l_function(std::vector<double> k);

}  // namespace stipple
