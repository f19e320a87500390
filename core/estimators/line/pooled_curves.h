#pragma once

#include "core/estimators/kernel/weight_sums.h"
#include "core/estimators/line/line_curves.h"

namespace stipple {

/// A plan tells pooled_curves() what to compute.
struct LinePlan {
  std::vector<double> t;            ///< The distances are in rising order.
  std::vector<std::size_t> m_at{};  ///< The criterion is computed at these indices into `t`.
  double least_length = 0;          ///< The criterion leaves out stretches that are shorter than this.
  bool with_k = false;              ///< K is computed too, at every distance.
  bool with_pairs = true;  ///< If false, no pairs are counted for K, and only its `sd` and `expected` are valid.
};

/// Returns the same as LinePairs::counts(), but goes pair by pair for a handful of events, where that is quicker. There
/// must be at least one distance.
std::vector<double> pair_counts(const Stretch& merged, const std::vector<double>& t, Progress& progress);

/// Gives the sums of LinePairs for a stretch as if its repeated positions were merged. Where those are few and nothing
/// has a weight, it is quicker to count them as pairs at distance zero and take them off again.
class MergedPairs {
 public:
  MergedPairs(const Stretch& stretch, double greatest);

  std::vector<double> counts(const std::vector<double>& t, Progress& progress) const;
  std::vector<double> ramps(const std::vector<double>& t, Progress& progress) const;

  WeightSums sums;  ///< These are the sums of the weights after merging.

 private:
  std::optional<LinePairs> pairs_;
  double at_zero_ = 0;
};

/// Computes what the plan asks for on each stretch, and takes the means, weighted by the stretches' numbers of events.
/// `kept` is empty, or has a slot for each stretch in which its pairs are kept for later calls. Those calls must ask
/// for no greater distance.
LineCurves pooled_curves(std::span<const Stretch> stretches, const LinePlan& plan, Monitor& monitor,
                         std::span<std::optional<MergedPairs>> kept = {});

}  // namespace stipple
