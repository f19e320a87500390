#pragma once

#include <cstddef>

#include "geometry/base/simd.h"
#include "geometry/index/point_strips.h"

namespace stipple {

/// A batch holds a few thousand pairs on their way to bins, and is small enough to stay in the processor's cache.
struct PairBatch {
  static constexpr std::size_t kCapacity = 8192;

  bool with_shifts = false;   ///< collect() fills `dx` and `dy`.
  bool with_weights = false;  ///< collect() fills `w`.

  std::size_t size = 0;
  /// These padded columns hold each pair's distance, its shift from the anchor to the partner, and its weight.
  AlignedDoubles d, dx, dy, w;

  PairBatch(bool shifts, bool weights);

  /// Appends the pairs of `anchor` with points [begin, end) whose squared distance is in (above2, most2]. A pair weighs
  /// `weight` times its partner's weight. The batch must have room for all those points.
  void collect(Vec2 anchor, double weight, const PointStrips& points, std::size_t begin, std::size_t end, double above2,
               double most2);

  /// Multiplies each pair's weight, or 1 if none were collected, by scale/max(share, kLeastShare) + offset, and stores
  /// that in `w`. Returns how many shares were below kLeastShare. `shares` must be padded.
  std::size_t weigh(const double* shares, double scale, double offset);
};

}  // namespace stipple
