#pragma once

#include <cstddef>

#include "core/estimators/kernel/distance_bins.h"
#include "geometry/base/monitor.h"
#include "geometry/index/point_strips.h"
#include "geometry/plane/set_covariance.h"
#include "geometry/plane/window.h"

namespace stipple {

/// An edge correction gives a pair more weight the likelier such a pair is to be cut by the window's boundary. The
/// weights are, in order, 1, a/γ̄(d), a/γ(xᵢ − xⱼ) and (1/bᵢⱼ + 1/bⱼᵢ)/2. Here a is the window's area, γ its set
/// covariance, and bᵢⱼ the share inside it of the circle about xᵢ through xⱼ.
enum class Correction { None, Ohser, Translation, Ripley };

/// This tells tally_pairs() which pairs to take, and how to weigh and bin them.
struct PairSearch {
  const Window& window;
  const SetCovariance* covariance = nullptr;  ///< Ohser's and the translation correction need it, out to the reach.
  Correction correction = Correction::None;
  double reach = 0;  ///< Pairs at exactly this distance count.
  Lattice lattice;
  bool differences = false;  ///< A pair weighs half the squared difference of its points' weights, not their product.
};

struct PairTally {
  DistanceBins bins;
  double capped = 0;  ///< So many edge weights were held at 1/kLeastShare. Under Ripley's correction a pair has two.

  void add(const PairTally& other, double share = 1) {
    bins.add(other.bins, share);
    capped += share * other.capped;
  }
};

/// Bins every unordered pair within reach, or with `second` every pair of one point from each set, weighted by its edge
/// weight and its points' weights. Both sets must have the same strips.
///
/// Each point in turn is the anchor, and a NeighbourSweep gives the runs of points that may be in reach of it. SIMD
/// code picks the pairs from those into a batch, which is weighed and binned while it is in the cache. So the time
/// follows the number of pairs in reach, and the memory does not. The sums do not depend on the number of threads.
PairTally tally_pairs(const PairSearch& search, const PointStrips& first, const PointStrips* second, Monitor& monitor);

/// Some pairs, by the indices of their points. `weights` is null if all are 1.
struct PairList {
  std::span<const std::uint32_t> first;
  std::span<const std::uint32_t> second;
  std::span<const double> distances;
  const double* weights;
};

/// Returns the points sorted for such a search, each with its index in that order as its weight.
PointStrips numbered_strips(const Pattern& pattern, const Window& window, double reach);

/// Hands the same pairs to `take` in place of binning them, on the caller's thread and always in one order. Both sets
/// must be numbered_strips(). Under Ripley's correction a pair may come several times, with parts of its weight.
/// Returns how many weights were capped.
std::size_t list_pairs(const PairSearch& search, const PointStrips& first, const PointStrips* second,
                       const std::function<void(const PairList&)>& take, const Monitor& monitor);

}  // namespace stipple
