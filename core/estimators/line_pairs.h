#pragma once

#include <cstddef>
#include <vector>

namespace stipple {

/// Events on an unbroken piece of a transect.
struct Stretch {
  double length = 0;
  std::vector<double> x{};  ///< Sorted, in [0, length].
  std::vector<double> w{};  ///< Empty for weights of 1.
  double rounding = 0;      ///< Distances that differ by no more are the same.

  double weight(std::size_t i) const { return w.empty() ? 1.0 : w[i]; }
  /// How many events lie on an earlier one.
  std::size_t repeats() const;
  /// One event per position, with the summed weight, and none of weight zero.
  Stretch merged() const;
};

/// Sums over the ordered pairs of distinct events on a stretch, with Diggle's end weight: a pair (i, j) counts twice
/// if xᵢ is nearer to an end than to xⱼ. Each sum takes one pass over the events, and visits no pair.
class LinePairs {
 public:
  /// Sums may be asked for up to the distance `greatest`.
  LinePairs(const Stretch& merged, double greatest);

  /// Σ wᵢwⱼ·(end weight) over d ≤ t.
  double count(double t) const { return total(t * (1 + 1e-9) + rounding_, false); }
  /// Σ wᵢwⱼ·(end weight)·(t − d)₊, which is the integral of count() up to t.
  double ramp(double t) const { return total(t, true); }

  /// The events as seen from one end, in padded columns.
  struct View {
    std::size_t size = 0;
    std::vector<double> x, w;
    /// Running sums of w and w·x, each in two parts so that the difference of two keeps all its digits.
    std::vector<double> w_high, w_low, wx_high, wx_low;
    /// Running sums over the first events of their pairs that count once: Σwᵢwⱼ and Σwᵢwⱼd.
    std::vector<double> single, single_distance;
  };

 private:
  double total(double t, bool ramp) const;

  double rounding_;
  View forward_;
  View backward_;
};

}  // namespace stipple
