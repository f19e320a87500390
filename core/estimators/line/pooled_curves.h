#pragma once

#include "core/estimators/kernel/weight_sums.h"
#include "core/estimators/line/line_curves.h"

namespace stipple {

/// What to compute: the criterion at some of the t on stretches of `least_length` or more, and perhaps K.
struct LinePlan {
  std::vector<double> t;
  std::vector<std::size_t> m_at{};
  double least_length = 0;
  bool with_k = false;
  bool with_pairs = true;  ///< Without them, K has only its moments for random events.
};

/// LinePairs::counts(), which for a handful of events is quicker pair by pair.
std::vector<double> pair_counts(const Stretch& merged, const std::vector<double>& t, Progress& progress);

/// The pairs of a stretch whose repeats are merged. Where those are few and nothing has a weight, it is quicker to
/// count them as pairs at distance zero, and take them off again.
class MergedPairs {
 public:
  MergedPairs(const Stretch& stretch, double greatest);

  std::vector<double> counts(const std::vector<double>& t, Progress& progress) const;
  std::vector<double> ramps(const std::vector<double>& t, Progress& progress) const;

  WeightSums sums;

 private:
  std::optional<LinePairs> pairs_;
  double at_zero_ = 0;
};

/// `kept` has a place for the pairs of each stretch, if they are to serve again for no greater distances.
LineCurves pooled_curves(std::span<const Stretch> stretches, const LinePlan& plan, Monitor& monitor,
                         std::span<std::optional<MergedPairs>> kept = {});

}  // namespace stipple
