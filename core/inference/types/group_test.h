#pragma once

#include <vector>

#include "core/inference/monte_carlo.h"
#include "geometry/base/primitives.h"

namespace stipple {

/// Which subject each plot is of, and which group each subject is in. Both are numbered from 0.
struct Design {
  std::vector<std::size_t> subject_of;
  std::vector<std::size_t> group_of;
  std::size_t groups = 0;

  /// Returns the least p-value that dealing out the subjects can give.
  double least_p_value() const;
};

/// What was measured of a plot or a subject, if anything, and the variance that chance alone gives it.
struct Score {
  double value = kNull;
  double variance = 0;
};

/// How groups differ in one score.
struct GroupDifference {
  std::size_t higher = 0;  ///< These groups have the greatest and the least mean.
  std::size_t lower = 0;
  /// Those means are null, as is the p-value, unless every group has two subjects with a score.
  Interval means{kNull, kNull};
  double p_value = kNull;
  double statistic = 0;
  std::vector<Score> subjects{};
};

/// Compares groups in many scores at once. Each row of `scores` has one for each plot, or is empty. A subject has the
/// mean of its plots. The statistic is Welch's, whole subjects are dealt out among the groups, and the p-values are
/// those of ManyTests. No group is taken to vary less than chance makes it, for sparse plots all score 0 alike.
std::vector<GroupDifference> compare_groups(const std::vector<std::vector<Score>>& scores, const Design& design,
                                            const Testing& testing, Monitor& monitor);

}  // namespace stipple
