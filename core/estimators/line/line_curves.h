#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/estimators/kernel/criterion.h"
#include "core/estimators/line/line_pairs.h"
#include "core/estimators/summary.h"

namespace stipple {

/// Diggle's K function of the events without their weights, pooled at each t over the stretches at least 2t long.
struct LineK {
  std::vector<double> t;
  std::vector<double> k;
  /// These are K's standard deviation (2.2) and mean for as many random events on each stretch. On one stretch the mean
  /// is 2t(n − 1)/n.
  std::vector<double> sd;
  std::vector<double> expected;

  /// Returns rising indices of `t`, at distances that are each at most half the next. At the first, about one pair is
  /// expected.
  std::vector<std::size_t> ladder() const;
};

struct LineCurves {
  Criterion criterion;  ///< It is empty if no pooled stretch has two distinct events.
  LineK k;
};

/// Returns the length of the stretch that holds the median event, with the stretches in order of length.
double median_length(std::span<const Stretch> stretches);

/// Computes the criterion and K of some stretches (Diggle 1985), up to `max_distance`. That defaults to a quarter of
/// median_length(), and the criterion stops at half of it. The criterion pools the stretches at least that long.
/// After a search for the best, K keeps only its last distance, its ladder, and those within the mean spacing.
LineCurves line_curves(std::span<const Stretch> stretches, std::optional<double> max_distance, Monitor& monitor,
                       Criterion::Search search = Criterion::Search::Whole);

/// Computes the criterion alone.
Criterion line_criterion(std::span<const Stretch> stretches, std::optional<double> max_distance, Monitor& monitor);

/// Computes K alone, at the given rising distances.
LineK line_k(std::span<const Stretch> stretches, const std::vector<double>& t, Monitor& monitor);

/// Computes K for a model that holds on all stretches alike. Their pairs are added, and divided by one squared
/// intensity. Unlike line_k(), it then sees clusters that fill a short stretch. There must be two events.
std::vector<double> stationary_k(std::span<const Stretch> stretches, const std::vector<double>& t, Monitor& monitor);

/// K as a summary, for patterns with as many events on each stretch as the one that `observed` is of.
class LineKSummary : public SingleCurve<Stretches> {
 public:
  /// `observed` must outlive this.
  explicit LineKSummary(const LineK& observed) : observed_(observed) {}

  const std::vector<double>& distances() const override { return observed_.t; }
  std::vector<double> curve(const Stretches& stretches, Monitor& monitor) const override {
    return line_k(stretches, observed_.t, monitor).k;
  }
  std::string_view name() const override { return "K"; }

 private:
  const LineK& observed_;
};

}  // namespace stipple
