#include "core/estimators/pairs/mark_curves.h"

#include "geometry/base/numbers.h"

namespace stipple {
namespace {

double same_within(const Window& window, double max_distance) {
  return window.bounds().rounding() + kNoise * max_distance;
}

}  // namespace

MarkCurves::MarkCurves(const Window& window, const Pattern& points, const std::vector<double>& marks,
                       double max_distance, std::size_t steps, const Smoother& smoother, Monitor& monitor)
    : window_(window),
      distances_(even_steps(max_distance, steps)),
      reach_(max_distance + smoother.reach() + same_within(window, max_distance)),
      filter_(smoother, distances_[0], distances_[0], reach_, same_within(window, max_distance)),
      points_(points, window.bounds().low.y, strip_height(reach_, static_cast<double>(points.size()) / window.area())),
      marks_(picked(marks, points_.rows())),
      has_correlation_(std::none_of(marks_.begin(), marks_.end(), [](double mark) { return mark < 0; })) {
  assert(marks_.size() == points.size() && points.size() >= 2);
  const auto n = static_cast<double>(marks_.size());
  for (const double mark : marks_) mean_ += mark / n;
  for (const double mark : marks_) variance_ += square(mark - mean_) / (n - 1);
  points_.set_weights(std::vector(marks_.size(), 1.0));
  pairs_ = kernel_sums(points_, false, monitor);
  // Less than this is the rounding of the bins, or the far tail of a Gaussian.
  for (double& pairs : pairs_) pairs = pairs > 1e-4 * smoother.density(0) ? pairs : kNull;
}

std::vector<double> MarkCurves::kernel_sums(const PointStrips& points, bool differences, Monitor& monitor) const {
  const PairTally tally = tally_pairs({window_, nullptr, Correction::None, reach_, filter_.lattice(), differences},
                                      points, nullptr, monitor);
  std::vector<double> sums;
  for (std::ptrdiff_t k = 0; k < std::ssize(distances_); ++k) sums.push_back(std::max(0.0, filter_.sum(tally.bins, k)));
  return sums;
}

Curves MarkCurves::curves(const std::vector<double>& marks, Monitor& monitor) const {
  PointStrips marked = points_;
  marked.set_weights(marks);
  Curves both{{"correlation", has_correlation_ ? scaled(kernel_sums(marked, false, monitor), 1 / square(mean_))
                                               : std::vector(pairs_.size(), kNull)},
              {"variogram", kernel_sums(marked, true, monitor), -1}};
  for (Curve& curve : both) {
    for (std::size_t k = 0; k < pairs_.size(); ++k) curve.values[k] /= pairs_[k];
  }
  return both;
}

}  // namespace stipple
