#pragma once

#include <cstddef>

#include "core/estimators/kernel/distance_bins.h"
#include "geometry/base/monitor.h"
#include "geometry/index/point_strips.h"
#include "geometry/plane/set_covariance.h"
#include "geometry/plane/window.h"

namespace stipple {

/// A pair's edge weight is 1, a/γ̄(d), a/γ(xᵢ − xⱼ), or (1/bᵢⱼ + 1/bⱼᵢ)/2.
enum class Correction { None, Ohser, Translation, Ripley };

struct PairSearch {
  const Window& window;
  const SetCovariance* covariance = nullptr;  ///< For Ohser's and the translation correction.
  Correction correction = Correction::None;
  double reach = 0;  ///< Pairs at exactly this distance count.
  Lattice lattice;
  bool differences = false;  ///< A pair weighs half the squared difference of its points' weights, not their product.
};

struct PairTally {
  DistanceBins bins;
  double capped = 0;  ///< Edge weights held at the cap. Under Ripley's correction a pair has two.

  void add(const PairTally& other, double share = 1) {
    bins.add(other.bins, share);
    capped += share * other.capped;
  }
};

/// The one pair loop: bins every unordered pair within reach, or with `second` every pair of one point from each set,
/// weighted by its edge weight and its points' weights. No pair is stored, and the sums do not depend on the number of
/// threads. Both sets must have the same strips.
PairTally tally_pairs(const PairSearch& search, const PointStrips& first, const PointStrips* second, Monitor& monitor);

}  // namespace stipple
