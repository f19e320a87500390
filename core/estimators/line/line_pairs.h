#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "geometry/base/columns.h"
#include "geometry/base/monitor.h"
#include "geometry/base/tolerance.h"

namespace stipple {

/// An unbroken piece of a transect, with the events on it and their columns.
struct Stretch {
  double length = 0;
  std::vector<double> x{};  ///< The distances from its start are sorted, and lie in [0, length].
  std::vector<double> w{};  ///< Without weights, each event counts once.
  double rounding = 0;      ///< Distances that differ by no more than this are the same.
  double start = 0;         ///< This is the distance along its transect at which it begins.
  double exposure = 1;      ///< Its traffic or effort per unit of length is positive.
  Rows rows{};

  double weight(std::size_t i) const { return w.empty() ? 1.0 : w[i]; }
  /// Counts the events that lie on an earlier one.
  std::size_t repeats() const;
  /// Returns one event for each position, with the summed weight, and none of weight zero.
  Stretch merged() const;
};

using Stretches = std::vector<Stretch>;

/// Sums over the ordered pairs of distinct events on a stretch, with Diggle's end weight: a pair (i, j) counts twice
/// if xᵢ is nearer to an end than to xⱼ. Each sum takes one pass over the events, and visits no pair.
class LinePairs {
 public:
  /// Sums may be asked for up to the distance `greatest`.
  LinePairs(const Stretch& merged, double greatest);

  /// Returns Σ wᵢwⱼ·(end weight) over d ≤ t, at each rising t.
  /// Each call advances the progress by the number of events.
  std::vector<double> counts(std::vector<double> t, Progress& progress) const;
  /// Returns Σ wᵢwⱼ·(end weight)·(t − d)₊, which is the integral of the count up to t.
  std::vector<double> ramps(const std::vector<double>& t, Progress& progress) const {
    return totals(t, true, progress);
  }

  /// The events as seen from one end, in padded columns.
  struct View {
    std::size_t size = 0;
    std::vector<double> x, w;  ///< Without weights, `w` and its running sums are empty.
    /// These are running sums of w and w·x, each in two parts so that the difference of two keeps all its digits.
    std::vector<double> w_high, w_low, wx_high, wx_low;
    /// These are Σwᵢwⱼ and Σwᵢwⱼd over the pairs that count once, as running sums over the pairs' first events.
    std::vector<double> single, single_distance;
  };

 private:
  std::vector<double> totals(const std::vector<double>& t, bool ramp, Progress& progress) const;

  double rounding_;
  View forward_;
  View backward_;
};

}  // namespace stipple
