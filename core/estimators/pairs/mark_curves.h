#pragma once

#include "core/estimators/kernel/kernel_filter.h"
#include "core/estimators/pairs/pair_tally.h"
#include "core/estimators/summary.h"

namespace stipple {

/// How the marks of two points relate at each distance. Over the pairs, weighted by a kernel about that distance, the
/// mark correlation is the mean product over the squared mean mark, and the variogram is half the mean squared
/// difference. Being means, they need no edge correction. Both are null where no pair is near, and the
/// correlation is null everywhere if a mark is negative.
///
/// A pattern is the marks of the points, in their sorted order. Its curves are named "correlation" and "variogram".
class MarkCurves : public Summary<std::vector<double>> {
 public:
  /// Each point has the mark at its row, and not all may be 0. The window must outlive this.
  MarkCurves(const Window& window, const Pattern& points, const std::vector<double>& marks, double max_distance,
             std::size_t steps, const Smoother& smoother, Monitor& monitor);

  /// Returns the marks as they were observed.
  const std::vector<double>& marks() const { return marks_; }
  bool has_correlation() const { return has_correlation_; }
  double mean() const { return mean_; }
  double variance() const { return variance_; }
  /// Returns the mean of the correlation over all shuffles. That of the variogram is the variance.
  double shuffled_correlation() const { return 1 - variance_ / (static_cast<double>(marks_.size()) * square(mean_)); }

  const std::vector<double>& distances() const override { return distances_; }
  Curves curves(const std::vector<double>& marks, Monitor& monitor) const override;

 private:
  std::vector<double> kernel_sums(const PointStrips& points, bool differences, Monitor& monitor) const;

  const Window& window_;
  std::vector<double> distances_;
  double reach_;
  KernelFilter filter_;
  PointStrips points_;
  std::vector<double> marks_;
  bool has_correlation_;
  double mean_ = 0;
  double variance_ = 0;
  std::vector<double> pairs_;
};

}  // namespace stipple
