#include "core/estimators/pairs/pair_tally.h"

#include <cassert>
#include <optional>

#include "core/estimators/pairs/pair_batch.h"
#include "geometry/base/parallel.h"
#include "geometry/plane/circle_shares.h"

namespace stipple {
namespace {

/// Pairs are binned once this many are waiting, while they are still in the first-level cache.
constexpr std::size_t kEnough = 512;
constexpr double kAnyDistance = -1;

/// Tallies the pairs of a range of anchor points.
class Worker {
 public:
  Worker(const PairSearch& search, bool weighted, const Monitor& monitor, PairTally& tally)
      : search_(search),
        monitor_(monitor),
        tally_(tally),
        batch_(search.correction == Correction::Translation, weighted),
        shares_(search.correction == Correction::None ? 0 : batch_.d.size()) {}

  /// Bins the pairs of anchors [begin, end). Ripley's weight counts as 1 here, and add_circles() adds the rest of it.
  void add_pairs(const PointStrips& anchors, std::size_t begin, std::size_t end, const PointStrips& partners) {
    const bool within = &anchors == &partners;
    NeighbourSweep sweep(partners, search_.reach, within);
    const auto flush = [&] { bin_by_shift(); };
    for (std::size_t i = begin; i < end; ++i) {
      for (const auto& run : sweep.near(anchors.point(i))) {
        collect(anchors, i, partners, within ? std::max(run.begin, i + 1) : run.begin, run.end, kAnyDistance, flush);
      }
      if (batch_.size >= kEnough) flush();
    }
    flush();
  }

  /// Adds (1/b − 1)/2 for each circle about an anchor that leaves the window; most anchors have none.
  void add_circles(const PointStrips& anchors, std::size_t begin, std::size_t end, const PointStrips& partners) {
    NeighbourSweep sweep(partners, search_.reach, false);
    BoundaryView view(search_.window);
    CircleShares circles;
    const auto flush = [&] {
      circles.compute(view, {batch_.d.data(), batch_.size}, shares_.data());
      bin_by_shares(0.5, -0.5);
    };
    for (std::size_t i = begin; i < end; ++i) {
      view.centre_on(anchors.point(i), widened(std::max(search_.reach, smallest_circle(search_.window))));
      if (view.clearance() == kInfinity) continue;
      const double above2 =
          view.clearance() > smallest_circle(search_.window) ? square(view.clearance()) : kAnyDistance;
      for (const auto& run : sweep.near(anchors.point(i))) {
        const bool holds_anchor = &anchors == &partners && i >= run.begin && i < run.end;
        collect(anchors, i, partners, run.begin, holds_anchor ? i : run.end, above2, flush);
        if (holds_anchor) collect(anchors, i, partners, i + 1, run.end, above2, flush);
      }
      flush();
    }
  }

 private:
  template <class Flush>
  void collect(const PointStrips& anchors, std::size_t i, const PointStrips& partners, std::size_t begin,
               std::size_t end, double above2, const Flush& flush) {
    while (begin < end) {
      if (batch_.size + kEnough > PairBatch::kCapacity) flush();
      const std::size_t stop = std::min(end, begin + PairBatch::kCapacity - batch_.size);
      const std::size_t before = batch_.size;
      const double own = anchors.weight(i);
      batch_.collect(anchors.point(i), search_.differences ? 1 : own, partners, begin, stop, above2,
                     square(search_.reach));
      if (search_.differences) {
        for (double& weight : std::span(batch_.w.data() + before, batch_.size - before))
          weight = square(weight - own) / 2;
      }
      begin = stop;
    }
  }

  void bin_by_shift() {
    if (search_.correction == Correction::None || search_.correction == Correction::Ripley) {
      tally_.bins.add(batch_.d.data(), batch_.with_weights ? batch_.w.data() : nullptr, batch_.size);
      return start_batch();
    }
    if (search_.correction == Correction::Translation) {
      search_.covariance->shares(batch_.dx.data(), batch_.dy.data(), batch_.d.data(), batch_.size, shares_.data());
    } else {
      for (std::size_t i = 0; i < batch_.size; ++i) shares_[i] = search_.covariance->mean(batch_.d[i]);
    }
    bin_by_shares(1, 0);
  }

  void bin_by_shares(double scale, double offset) {
    tally_.capped += static_cast<double>(batch_.weigh(shares_.data(), scale, offset));
    tally_.bins.add(batch_.d.data(), batch_.w.data(), batch_.size);
    start_batch();
  }

  void start_batch() {
    batch_.size = 0;
    monitor_.check();
  }

  const PairSearch& search_;
  const Monitor& monitor_;
  PairTally& tally_;
  PairBatch batch_;
  AlignedDoubles shares_;
};

}  // namespace

PairTally tally_pairs(const PairSearch& search, const PointStrips& first, const PointStrips* second, Monitor& monitor) {
  assert(search.covariance != nullptr || search.correction == Correction::None ||
         search.correction == Correction::Ripley);

  // Each chunk has bins of its own, added up in a fixed order.
  constexpr std::size_t kMostSums = std::size_t{1} << 23;
  const std::size_t sums = search.lattice.bins() * search.lattice.moments;
  const std::size_t chunks = std::clamp<std::size_t>(std::min(first.size() / 256, kMostSums / sums), 1, 256);
  const PointStrips& partners = second != nullptr ? *second : first;
  std::vector<std::optional<PairTally>> tallies(chunks);
  Progress progress(monitor, "pairs", chunks);
  parallel_for(chunks, [&](std::size_t chunk) {
    const auto bound = [&](const PointStrips& points, std::size_t k) { return points.size() * k / chunks; };
    PairTally& tally = tallies[chunk].emplace(PairTally{DistanceBins(search.lattice)});
    Worker worker(search, first.weighted() || partners.weighted(), monitor, tally);
    worker.add_pairs(first, bound(first, chunk), bound(first, chunk + 1), partners);
    if (search.correction == Correction::Ripley) {
      worker.add_circles(first, bound(first, chunk), bound(first, chunk + 1), partners);
      if (second != nullptr) worker.add_circles(*second, bound(*second, chunk), bound(*second, chunk + 1), first);
    }
    progress.advance();
  });

  PairTally total{DistanceBins(search.lattice)};
  for (const auto& tally : tallies) {
    if (tally) total.add(*tally);
  }
  return total;
}

}  // namespace stipple
