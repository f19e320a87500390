#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "geometry/base/monitor.h"
#include "geometry/base/tolerance.h"

namespace stipple {

/// Events on an unbroken piece of a transect.
struct Stretch {
  double length = 0;
  std::vector<double> x{};  ///< Sorted, in [0, length].
  std::vector<double> w{};  ///< Empty for weights of 1.
  double rounding = 0;      ///< Distances that differ by no more are the same.
  double start = 0;         ///< The distance along its transect at which it begins.
  double exposure = 1;      ///< Its traffic or effort. Positive.

  double weight(std::size_t i) const { return w.empty() ? 1.0 : w[i]; }
  /// How many events lie on an earlier one.
  std::size_t repeats() const;
  /// One event per position, with the summed weight, and none of weight zero.
  Stretch merged() const;
};

using Stretches = std::vector<Stretch>;

/// Sums over the ordered pairs of distinct events on a stretch, with Diggle's end weight: a pair (i, j) counts twice
/// if xᵢ is nearer to an end than to xⱼ. Each sum takes one pass over the events, and visits no pair.
class LinePairs {
 public:
  /// Sums may be asked for up to the distance `greatest`.
  LinePairs(const Stretch& merged, double greatest);

  /// Σ wᵢwⱼ·(end weight) over d ≤ t, at each rising t. Each call advances the progress by the number of events.
  std::vector<double> counts(std::vector<double> t, Progress& progress) const;
  /// Σ wᵢwⱼ·(end weight)·(t − d)₊, which is the integral of the count up to t.
  std::vector<double> ramps(const std::vector<double>& t, Progress& progress) const {
    return totals(t, true, progress);
  }

  /// The events as seen from one end, in padded columns.
  struct View {
    std::size_t size = 0;
    std::vector<double> x, w;  ///< Without weights, `w` and its running sums are empty.
    /// Running sums of w and w·x, each in two parts so that the difference of two keeps all its digits.
    std::vector<double> w_high, w_low, wx_high, wx_low;
    /// Running sums over the first events of their pairs that count once: Σwᵢwⱼ and Σwᵢwⱼd.
    std::vector<double> single, single_distance;
  };

 private:
  std::vector<double> totals(const std::vector<double>& t, bool ramp, Progress& progress) const;

  double rounding_;
  View forward_;
  View backward_;
};

}  // namespace stipple
