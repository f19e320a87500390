#pragma once

#include <cstddef>

#include "geometry/base/simd.h"
#include "geometry/index/point_strips.h"

namespace stipple {

/// A few thousand pairs on their way to bins, as padded columns. It stays in the processor's cache.
struct PairBatch {
  static constexpr std::size_t kCapacity = 8192;

  /// Which columns beside `d` are filled.
  bool with_shifts = false;
  bool with_weights = false;

  std::size_t size = 0;
  AlignedDoubles d, dx, dy, w;

  PairBatch(bool shifts, bool weights);

  /// Appends the pairs of `anchor` with points [begin, end) whose squared distance is in (above2, most2]. The batch
  /// must have room for them all.
  void collect(Vec2 anchor, double weight, const PointStrips& points, std::size_t begin, std::size_t end, double above2,
               double most2);

  /// Sets w to w·(scale/max(share, kLeastShare) + offset), and returns how many shares were below that least.
  std::size_t weigh(const double* shares, double scale, double offset);
};

}  // namespace stipple
