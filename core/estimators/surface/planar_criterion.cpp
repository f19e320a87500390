#include <cassert>
#include <map>
#include <numeric>
#include <optional>

#include "core/estimators/kernel/weight_sums.h"
#include "core/estimators/pairs/pair_tally.h"
#include "core/estimators/surface/planar_bandwidth.h"
#include "core/models/random.h"
#include "geometry/base/numbers.h"
#include "geometry/index/neighbours.h"

namespace stipple {
namespace {

/// A pattern with a random number for each point, so that each thinning lies within the milder ones.
class Thinnings {
 public:
  explicit Thinnings(const Pattern& pattern) : pattern_(pattern), draws_(pattern.size()) {
    Random random(0, Random::Use::Thinning, 0);
    for (double& draw : draws_) draw = random.uniform();
  }

  Pattern keeping(double share) const {
    Pattern kept;
    kept.points.reserve(static_cast<std::size_t>(std::min(1.05 * share, 1.0) * static_cast<double>(draws_.size())));
    for (std::size_t i = 0; i < draws_.size(); ++i) {
      if (draws_[i] >= share) continue;
      kept.points.push_back(pattern_.points[i]);
      if (!pattern_.weights.empty()) kept.weights.push_back(pattern_.weights[i]);
    }
    return kept;
  }

 private:
  const Pattern& pattern_;
  std::vector<double> draws_;
};

/// Returns Σ wᵢwⱼ over the ordered pairs of different points.
double weight_of_pairs(const WeightSums& sums) { return square(sums.total) - sums.squares; }

/// Returns the share of a disc's area that an equal disc covers, if their centres are so many radii apart.
double shared_part(double radii) {
  const double y = std::min(radii / 2, 1.0);
  return 2 / kPi * (std::acos(y) - y * std::sqrt(1 - y * y));
}

/// The criterion at every radius, and how much of it is still in doubt.
struct Evaluation {
  Criterion criterion;
  /// At each radius, this is the sum of the magnitudes of the terms of m that come from cells not yet settled.
  std::vector<double> unsettled;
};

/// Keeps the pairs of a pattern in bins of the logarithm of their distance, and computes the criterion from them. A
/// position on that axis is counted in cells, and an `end` stands for all the cells before it.
class PlanarSearch {
 public:
  PlanarSearch(const PointStrips& points, const Window& window, double top, Monitor& monitor)
      : pattern_(points.pattern()),
        thinnings_(pattern_),
        weights_(pattern_.size(), pattern_.weights),
        window_(window),
        monitor_(monitor),
        t_(Criterion::search_steps(median(nearest_distances(points)), top)),
        per_step_(static_cast<std::size_t>(std::ceil(std::log(t_[1] / t_[0]) / 0.01))),
        bins_(lattice_for_steps()),
        covariance_(fast_covariance(window, reach_of(cells()), false, monitor)) {
    constexpr double kSampled = 3000;
    sample_ = thinnings_.keeping(kSampled / static_cast<double>(pattern_.size())).points;
    std::sort(sample_.begin(), sample_.end());
  }

  std::size_t points() const { return pattern_.size(); }
  std::size_t cells() const { return bins_.lattice().cells; }
  /// Returns the number of cells over which the distance doubles.
  std::size_t octave() const { return static_cast<std::size_t>(std::ceil(std::numbers::ln2 / bins_.lattice().cell)); }
  double reach_of(std::size_t end) const { return bins_.lattice().distance(static_cast<double>(end)); }
  /// Returns the end of the cells that the criterion at step k depends on, which reach to twice its radius.
  std::size_t end_for(std::size_t k) const { return std::min(cells(), below() + k * per_step_ + octave()); }

  /// Returns the share of the points whose pairs before `end` would just use up the budget. It is 1 or more if the
  /// budget allows for all the pairs.
  double affordable_share(std::size_t end, double budget) { return std::sqrt(budget / likely_pairs(end, budget)); }
  bool exceeds_budget(std::size_t end, double budget) { return likely_pairs(end, budget) > budget; }

  /// Fills the cells before `end`. Past the budget, each octave of distance comes from a thinning of its own, scaled
  /// up. Returns the end of the cells that hold all their pairs.
  std::size_t fill(std::size_t end, double budget) {
    end = fill_sampled(end, budget, 1);
    tally(pattern_, end);
    return end;
  }

  /// Fills all the cells before `end` from one thinning, whose errors they then share.
  void fill_alike(std::size_t end, double share) { tally(thinnings_.keeping(share), end); }

  /// Fills octaves from thinnings, downwards from `end`, until the budget allows the share `most` of the points, and
  /// returns where it stopped. The cells before that are left with a guess from the last thinning, if there was one.
  std::size_t fill_sampled(std::size_t end, double budget, double most) {
    while (end > octave()) {
      const double share = affordable_share(end, budget);
      if (share >= most) break;
      tally(thinnings_.keeping(share), end);
      end -= octave();
    }
    return end;
  }

  /// Computes the criterion from the cells as they stand, of which those before `settled` are final.
  Evaluation evaluate(std::size_t settled) const {
    // A bin acts as three distances, each with Ohser's weight. Radii and bins grow by one ratio, so the term that a
    // pair adds at the last radius serves every radius, shifted by whole bins.
    const std::size_t last = t_.size() - 1;
    std::vector<std::array<double, 3>> weights(cells());
    std::vector<std::array<double, 3>> terms(cells());
    for (std::size_t bin = 0; bin < cells(); ++bin) {
      const auto nodes = bins_.nodes_of(bin);
      for (std::size_t j = 0; j < nodes.size(); ++j) {
        weights[bin][j] = nodes[j].weight / std::max(covariance_->mean(nodes[j].place), kLeastShare);
        terms[bin][j] = shared_part(nodes[j].place / t_[last]) - (bin < below() + last * per_step_ ? 2 : 0);
      }
    }

    // The criterion is the variance term plus the sum of those terms over the pairs.
    const double scale = window_.area() / square(weights_.total);
    Criterion criterion{t_, std::vector<double>(t_.size()), std::vector<double>(t_.size())};
    std::vector<double> unsettled(t_.size());
    for (std::size_t k = 0; k <= last; ++k) {
      const double disc = kPi * square(t_[k]);
      const std::size_t shift = (last - k) * per_step_;
      double total = 0;
      double beyond = 0;
      for (std::size_t bin = 0; bin + shift < cells(); ++bin) {
        const double part =
            std::inner_product(weights[bin].begin(), weights[bin].end(), terms[bin + shift].begin(), 0.0);
        total += part;
        beyond += bin >= settled ? std::abs(part) : 0;
      }
      unsettled[k] = 2 * scale * beyond / disc;
      criterion.variance[k] = scale * weights_.squares / disc;
      criterion.m[k] = criterion.variance[k] + 2 * scale * total / disc;
    }
    return {std::move(criterion), std::move(unsettled)};
  }

  /// Returns the factor by which uneven weights raise the error of a sample. It is 1 for equal weights.
  double unevenness() const {
    return std::sqrt(static_cast<double>(pattern_.size()) * weights_.squares) / weights_.total;
  }

 private:
  double cell() const { return std::log(t_[1] / t_[0]) / static_cast<double>(per_step_); }
  /// Returns the number of cells below the first radius.
  std::size_t below() const { return static_cast<std::size_t>(std::log(1000.0) / cell()); }

  /// Bin edges fall just beyond every t, and run on down to a thousandth of the first.
  Lattice lattice_for_steps() const {
    return {.origin = std::log(widened(t_[0]) + window_.bounds().rounding()) - static_cast<double>(below()) * cell(),
            .cell = cell(),
            .cells =
                below() + per_step_ * (t_.size() - 1) + static_cast<std::size_t>(std::ceil(std::numbers::ln2 / cell())),
            .moments = 4,
            .logarithmic = true};
  }

  /// Estimates from a small sample how many pairs lie before `end`. Returns 0 if the whole pattern has no more pairs
  /// than the budget.
  double likely_pairs(std::size_t end, double budget) {
    const auto n = static_cast<double>(pattern_.size());
    if (n * n / 2 <= budget) return 0;
    const auto [known, is_new] = sampled_pairs_.try_emplace(end);
    if (is_new) known->second = sampled_pairs_within(reach_of(end));
    return known->second * square(n / static_cast<double>(sample_.size()));
  }

  double sampled_pairs_within(double r) const {
    double near = 0;
    for (std::size_t i = 0; i < sample_.size(); ++i) {
      for (std::size_t j = i + 1; j < sample_.size() && sample_[j].x <= sample_[i].x + widened(r); ++j)
        near += dot(sample_[i] - sample_[j], sample_[i] - sample_[j]) <= r * r ? 1 : 0;
    }
    return near;
  }

  /// Overwrites the cells before `end` with the pairs of `used`, scaled up to stand for those of the whole pattern.
  void tally(const Pattern& used, std::size_t end) {
    const Lattice& lattice = bins_.lattice();
    const double reach = reach_of(end);
    const PointStrips strips(used, window_.bounds().low.y,
                             strip_height(reach, static_cast<double>(used.size()) / window_.area()));
    const PairTally found =
        tally_pairs({window_, nullptr, Correction::None, reach, lattice}, strips, nullptr, monitor_);
    const double scale = weight_of_pairs(weights_) / weight_of_pairs({used.size(), used.weights});
    for (std::size_t i = 0; i < end * lattice.moments; ++i) bins_.sums()[i] = scale * found.bins.sums()[i];
  }

  Pattern pattern_;
  Thinnings thinnings_;
  WeightSums weights_;
  const Window& window_;
  Monitor& monitor_;
  std::vector<double> t_;
  std::size_t per_step_;
  DistanceBins bins_;
  std::unique_ptr<SetCovariance> covariance_;
  std::vector<Vec2> sample_;                     ///< These few thousand points are sorted by x.
  std::map<std::size_t, double> sampled_pairs_;  ///< This keeps the sample's pairs before each end that was asked for.
};

/// Returns the end of the cells that the lowest point depends on, with half an octave to spare for its neighbours.
std::size_t end_past_lowest(const PlanarSearch& pairs, const Criterion& criterion) {
  return std::min(pairs.cells(), pairs.end_for(criterion.lowest()) + pairs.octave() / 2);
}

/// Fills the cells roughly, from thinnings within a small budget. Returns the end of the cells to settle first: those
/// that got no thinning of their own, and those that the lowest point of the rough criterion depends on.
std::size_t coarse_pass(PlanarSearch& pairs, double budget) {
  // Sorting a large sample costs nearly as much as sorting all, so the shortest distances get none of their own.
  const double largest_share = std::clamp(2e5 / static_cast<double>(pairs.points()), 0.3, 1.0);
  const std::size_t unsampled = pairs.fill_sampled(pairs.cells(), budget, largest_share);
  if (unsampled == pairs.cells()) return unsampled;
  return std::max(unsampled, end_past_lowest(pairs, pairs.evaluate(unsampled).criterion));
}

/// Bounds the relative error of the coarse pass. A sample of P pairs errs most if they all come from one clump, and
/// then by 2/(2P)^¼. The bound is three times that.
double coarse_error(const PlanarSearch& pairs, double budget) {
  return 6 * pairs.unevenness() / std::pow(2 * budget, 0.25);
}

/// The whole search thins octave by octave, counted down from the last cell. If `end` lies in an octave that it would
/// thin, this moves it up to the end of that octave, so that both searches use the same thinnings.
std::size_t aligned_with_thinnings(PlanarSearch& pairs, std::size_t end, double budget) {
  const std::size_t octave_end = end + (pairs.cells() - end) % pairs.octave();
  return pairs.exceeds_budget(octave_end, budget) ? octave_end : end;
}

/// Returns the step of the greatest radius that depends on unsettled cells, and that would be good enough if their
/// terms were off by the relative `error`. If there is none, settling more cells cannot change the choice.
std::optional<std::size_t> last_in_doubt(const Evaluation& found, double error) {
  const double allowed = found.criterion.good_enough();
  for (std::size_t k = found.unsettled.size(); k-- > 0;) {
    const bool ruled_out = found.criterion.m[k] - error * found.unsettled[k] > allowed;
    if (found.unsettled[k] != 0 && !ruled_out) return k;
  }
  return std::nullopt;
}

/// Returns the end of the cells to settle next, which is always past `settled`.
std::size_t next_end(const PlanarSearch& pairs, const Criterion& criterion, std::size_t settled, std::size_t in_doubt) {
  // Settling the region of the lowest point mostly rules out the rest, and costs less than all that is in doubt.
  if (const std::size_t past_lowest = end_past_lowest(pairs, criterion); settled < past_lowest) return past_lowest;
  // Half an octave about doubles the pairs, so the rounds before the last cost about as much as it does.
  return std::min(settled + pairs.octave() / 2, std::max(settled + 1, pairs.end_for(in_doubt)));
}

/// Where settling the lowest point would take many pairs, the criterion is flat there, and any radius that does nearly
/// as well will serve. One thinning finds such a radius, since an error that all cells share hardly moves the minimum.
/// Returns nothing unless the criterion clearly rises again before `end`, and no wider radius is surely better.
std::optional<Criterion> from_one_thinning(PlanarSearch& pairs, std::size_t end, double error, Monitor& monitor) {
  constexpr double kThinnedPairs = 6e7;
  const double share = pairs.affordable_share(end, kThinnedPairs * square(pairs.unevenness()));
  if (!(share < 0.4)) return std::nullopt;
  pairs.fill_alike(end, share);
  auto [criterion, unsettled] = pairs.evaluate(end);
  std::vector<double>& m = criterion.m;
  const std::vector<double> rough = m;
  const auto known = static_cast<std::size_t>(
      std::find_if(unsettled.begin(), unsettled.end(), [](double part) { return part != 0; }) - unsettled.begin());
  if (known == 0) return std::nullopt;
  for (std::size_t k = known; k < m.size(); ++k) m[k] = std::max(m[k], m[known - 1]);

  const double allowed = criterion.good_enough();
  for (std::size_t k = known; k < m.size(); ++k) {
    if (rough[k] + error * unsettled[k] < allowed) return std::nullopt;
  }
  if (m[known - 1] <= allowed) return std::nullopt;
  monitor.notice(
      "the bandwidth is chosen from a random {:.0f}% of the points, which finds one that does nearly as well as the "
      "best",
      100 * share);
  return std::move(criterion);
}

}  // namespace

// A cell is settled when it holds what the whole search would put in it. The whole search settles every cell in one
// round. A search for the best first fills the cells roughly, and then settles them from the short end, where pairs are
// few, until no radius that rests on rough cells could be good enough. Every round settles more cells, and nothing is
// in doubt once all are settled, so the loop ends.
Criterion planar_criterion(const PointStrips& points, const Window& window, double top, Monitor& monitor,
                           Criterion::Search search, double pair_budget) {
  assert(points.size() >= 2 && top > 0 && pair_budget > 0);
  PlanarSearch pairs(points, window, top, monitor);
  const double coarse_budget = pair_budget / 100;
  const double error = coarse_error(pairs, coarse_budget);

  std::size_t settled = search == Criterion::Search::Best ? coarse_pass(pairs, coarse_budget) : pairs.cells();
  if (search == Criterion::Search::Best) {
    if (auto quick = from_one_thinning(pairs, settled, error, monitor)) return std::move(*quick);
  }
  while (true) {
    settled = aligned_with_thinnings(pairs, settled, pair_budget);
    const std::size_t exact = pairs.fill(settled, pair_budget);
    Evaluation found = pairs.evaluate(settled);
    if (const auto in_doubt = last_in_doubt(found, error)) {
      settled = next_end(pairs, found.criterion, settled, *in_doubt);
      continue;
    }

    if (exact < settled) {
      monitor.notice("there are too many pairs to visit, so beyond a distance of {:.4g} the criterion uses a sample",
                     pairs.reach_of(exact));
    }
    return std::move(found.criterion);
  }
}

}  // namespace stipple
