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
  std::vector<double> sd;        ///< For the same number of random events on each stretch (2.2).
  std::vector<double> expected;  ///< Under that randomness: 2t(n − 1)/n on one stretch.

  /// Rising places in `t` that are each at most half the next, and end where under one pair is expected.
  std::vector<std::size_t> ladder() const;
};

struct LineCurves {
  Criterion criterion;  ///< Empty if no pooled stretch has two distinct events.
  LineK k;
};

/// The length of the stretch that holds the median event, with stretches in order of length.
double median_length(std::span<const Stretch> stretches);

/// The criterion and K of one or more stretches (Diggle 1985), up to `max_distance`. That defaults to a quarter of
/// median_length(), and the criterion stops at half of it. The criterion pools the stretches at least that long.
/// After a search for the best, K keeps only its last distance, its ladder, and those within the mean spacing.
LineCurves line_curves(std::span<const Stretch> stretches, std::optional<double> max_distance, Monitor& monitor,
                       Criterion::Search search = Criterion::Search::Whole);

/// The criterion alone.
Criterion line_criterion(std::span<const Stretch> stretches, std::optional<double> max_distance, Monitor& monitor);

/// K alone, at the given rising distances.
LineK line_k(std::span<const Stretch> stretches, const std::vector<double>& t, Monitor& monitor);

/// K for a model that holds on all stretches alike: their pairs are added up, and divided by one squared intensity.
/// Unlike line_k(), it then sees clusters that fill a short stretch. There must be two events.
std::vector<double> stationary_k(std::span<const Stretch> stretches, const std::vector<double>& t, Monitor& monitor);

/// K as a summary, for patterns with as many events on each stretch as the one that `observed` is of.
class LineKSummary : public Summary<Stretches> {
 public:
  /// `observed` must outlive this.
  explicit LineKSummary(const LineK& observed) : observed_(observed) {}

  const std::vector<double>& distances() const override { return observed_.t; }
  std::vector<double> curve(const Stretches& stretches, Monitor& monitor) const override {
    return line_k(stretches, observed_.t, monitor).k;
  }
  std::vector<double> random_values() const override { return observed_.expected; }

 private:
  const LineK& observed_;
};

}  // namespace stipple
