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

/// Finds and weighs the pairs of a range of anchor points, and hands them on.
class Worker {
 public:
  /// With `numbered`, the points' weights are their indices. Otherwise the lists have no indices.
  Worker(const PairSearch& search, bool weighted, bool numbered, const Monitor& monitor,
         std::function<void(const PairList&)> take)
      : search_(search),
        monitor_(monitor),
        take_(std::move(take)),
        weighted_(weighted && !numbered),
        batch_(search.correction == Correction::Translation, weighted),
        shares_(search.correction == Correction::None ? 0 : batch_.d.size()),
        anchors_(numbered ? PairBatch::kCapacity : 0),
        partners_(anchors_.size()) {}

  /// Takes the pairs of the k-th of some equal parts of the points.
  void add_part(const PointStrips& first, const PointStrips* second, std::size_t k, std::size_t parts) {
    const auto bound = [&](const PointStrips& points, std::size_t part) { return points.size() * part / parts; };
    const PointStrips& partners = second != nullptr ? *second : first;
    add_pairs(first, bound(first, k), bound(first, k + 1), partners);
    if (search_.correction != Correction::Ripley) return;
    add_circles(first, bound(first, k), bound(first, k + 1), partners);
    is_turned_ = true;
    if (second != nullptr) add_circles(*second, bound(*second, k), bound(*second, k + 1), first);
  }

  std::size_t capped() const { return capped_; }

 private:
  /// Takes the pairs of anchors [begin, end). Ripley's weight counts as 1 here, and add_circles() adds the rest of it.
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

  template <class Flush>
  void collect(const PointStrips& anchors, std::size_t i, const PointStrips& partners, std::size_t begin,
               std::size_t end, double above2, const Flush& flush) {
    while (begin < end) {
      if (batch_.size + kEnough > PairBatch::kCapacity) flush();
      const std::size_t stop = std::min(end, begin + PairBatch::kCapacity - batch_.size);
      const std::size_t before = batch_.size;
      const double own = anchors.weight(i);
      batch_.collect(anchors.point(i), search_.differences || !anchors_.empty() ? 1 : own, partners, begin, stop,
                     above2, square(search_.reach));
      if (search_.differences) {
        for (double& weight : std::span(batch_.w.data() + before, batch_.size - before))
          weight = square(weight - own) / 2;
      }
      for (std::size_t k = before; k < batch_.size && !anchors_.empty(); ++k) {
        anchors_[k] = static_cast<std::uint32_t>(i);
        partners_[k] = static_cast<std::uint32_t>(std::exchange(batch_.w[k], 1));
      }
      begin = stop;
    }
  }

  void bin_by_shift() {
    if (search_.correction == Correction::None || search_.correction == Correction::Ripley) {
      return hand_on(weighted_);
    }
    if (search_.correction == Correction::Translation) {
      search_.covariance->shares(batch_.dx.data(), batch_.dy.data(), batch_.d.data(), batch_.size, shares_.data());
    } else {
      for (std::size_t i = 0; i < batch_.size; ++i) shares_[i] = search_.covariance->mean(batch_.d[i]);
    }
    bin_by_shares(1, 0);
  }

  void bin_by_shares(double scale, double offset) {
    capped_ += batch_.weigh(shares_.data(), scale, offset);
    hand_on(true);
  }

  void hand_on(bool with_weights) {
    const std::span<const std::uint32_t> anchors(anchors_.data(), anchors_.empty() ? 0 : batch_.size);
    const std::span<const std::uint32_t> partners(partners_.data(), anchors.size());
    take_({is_turned_ ? partners : anchors,
           is_turned_ ? anchors : partners,
           {batch_.d.data(), batch_.size},
           with_weights ? batch_.w.data() : nullptr});
    batch_.size = 0;
    monitor_.check();
  }

  const PairSearch& search_;
  const Monitor& monitor_;
  std::function<void(const PairList&)> take_;
  bool weighted_;
  PairBatch batch_;
  AlignedDoubles shares_;
  std::vector<std::uint32_t> anchors_;
  std::vector<std::uint32_t> partners_;
  bool is_turned_ = false;  ///< If so, the anchors are of the second set.
  std::size_t capped_ = 0;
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
  parallel_scattered(chunks, [&](std::size_t chunk) {
    PairTally& tally = tallies[chunk].emplace(PairTally{DistanceBins(search.lattice)});
    Worker worker(search, first.weighted() || partners.weighted(), false, monitor, [&](const PairList& pairs) {
      tally.bins.add(pairs.distances.data(), pairs.weights, pairs.distances.size());
    });
    worker.add_part(first, second, chunk, chunks);
    tally.capped = static_cast<double>(worker.capped());
    progress.advance();
  });

  PairTally total{DistanceBins(search.lattice)};
  for (const auto& tally : tallies) {
    if (tally) total.add(*tally);
  }
  return total;
}

PointStrips numbered_strips(const Pattern& pattern, const Window& window, double reach) {
  PointStrips strips(pattern, window.bounds().low.y, reach / 3);
  std::vector<double> indices(pattern.size());
  std::iota(indices.begin(), indices.end(), 0);
  strips.set_weights(std::move(indices));
  return strips;
}

std::size_t list_pairs(const PairSearch& search, const PointStrips& first, const PointStrips* second,
                       const std::function<void(const PairList&)>& take, const Monitor& monitor) {
  assert(first.weighted() && (second == nullptr || second->weighted()));
  Worker worker(search, true, true, monitor, take);
  worker.add_part(first, second, 0, 1);
  return worker.capped();
}

}  // namespace stipple
