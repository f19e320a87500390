#include <numeric>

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

double weight_of_pairs(const Pattern& points) {
  const WeightSums sums(points.size(), points.weights);
  return square(sums.total) - sums.squares;
}

/// The part of a disc that it shares with an equal one so many radii away.
double shared_part(double radii) {
  const double y = std::min(radii / 2, 1.0);
  return 2 / kPi * (std::acos(y) - y * std::sqrt(1 - y * y));
}

/// The criterion, from pairs in bins of the logarithm of their distance. Places on that axis are counted in cells.
class PlanarSearch {
 public:
  PlanarSearch(const PointStrips& points, const Window& window, double top, Monitor& monitor)
      : pattern_(points.pattern()),
        thinnings_(pattern_),
        pair_weight_(weight_of_pairs(pattern_)),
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

  std::size_t cells() const { return bins_.lattice().cells; }
  std::size_t octave() const { return static_cast<std::size_t>(std::ceil(std::numbers::ln2 / bins_.lattice().cell)); }
  double reach_of(std::size_t end) const { return bins_.lattice().distance(static_cast<double>(end)); }
  /// The end of the cells that the criterion at step k depends on.
  std::size_t end_for(std::size_t k) const { return std::min(cells(), below() + k * per_step_ + octave()); }

  /// About how many pairs lie in the cells before `end`, judged from a sample; 0 if all pairs are within the budget.
  double likely_pairs(std::size_t end, double budget) const {
    const auto n = static_cast<double>(pattern_.size());
    if (n * n / 2 <= budget) return 0;
    const double r = reach_of(end);
    double near = 0;
    for (std::size_t i = 0; i < sample_.size(); ++i) {
      for (std::size_t j = i + 1; j < sample_.size() && sample_[j].x <= sample_[i].x + widened(r); ++j)
        near += dot(sample_[i] - sample_[j], sample_[i] - sample_[j]) <= r * r ? 1 : 0;
    }
    return near * square(n / static_cast<double>(sample_.size()));
  }

  /// Fills the cells before `end`. Past the budget, each octave of distance comes from a thinning of its own, scaled
  /// up. Returns the end of the cells that hold all their pairs.
  std::size_t fill(std::size_t end, double budget) {
    end = fill_sampled(end, budget, 1);
    tally(pattern_, end);
    return end;
  }

  /// The first part of that, down to where the budget allows the share `most` of the points, and returns that place.
  /// The cells before it are left with a guess from the last thinning.
  std::size_t fill_sampled(std::size_t end, double budget, double most) {
    while (end > octave()) {
      const double share = std::sqrt(budget / likely_pairs(end, budget));
      if (share >= most) break;
      tally(thinnings_.keeping(share), end);
      end -= octave();
    }
    return end;
  }

  /// `from_beyond` receives the part of each m that comes from the cells past `sure`.
  Criterion evaluate(std::size_t sure, std::vector<double>& from_beyond) const {
    const WeightSums sums(pattern_.size(), pattern_.weights);
    const double scale = window_.area() / square(sums.total);
    // Radii and bins grow by one ratio, so what a pair adds at the last radius serves all, shifted by whole bins.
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
    Criterion criterion{t_, std::vector<double>(t_.size()), std::vector<double>(t_.size())};
    from_beyond.assign(t_.size(), 0);
    for (std::size_t k = 0; k <= last; ++k) {
      const double disc = kPi * square(t_[k]);
      const std::size_t shift = (last - k) * per_step_;
      double total = 0;
      double beyond = 0;
      for (std::size_t bin = 0; bin + shift < cells(); ++bin) {
        const double part =
            std::inner_product(weights[bin].begin(), weights[bin].end(), terms[bin + shift].begin(), 0.0);
        total += part;
        beyond += bin >= sure ? std::abs(part) : 0;
      }
      from_beyond[k] = 2 * scale * beyond / disc;
      criterion.variance[k] = scale * sums.squares / disc;
      criterion.m[k] = criterion.variance[k] + 2 * scale * total / disc;
    }
    return criterion;
  }

  /// How much uneven weights add to the error of a sample.
  double unevenness() const {
    const WeightSums sums(pattern_.size(), pattern_.weights);
    return std::sqrt(static_cast<double>(pattern_.size()) * sums.squares) / sums.total;
  }

 private:
  double cell() const { return std::log(t_[1] / t_[0]) / static_cast<double>(per_step_); }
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

  void tally(const Pattern& used, std::size_t end) {
    const Lattice& lattice = bins_.lattice();
    const double reach = reach_of(end);
    const PointStrips strips(used, window_.bounds().low.y,
                             strip_height(reach, static_cast<double>(used.size()) / window_.area()));
    const PairTally found =
        tally_pairs({window_, nullptr, Correction::None, reach, lattice}, strips, nullptr, monitor_);
    const double scale = pair_weight_ / weight_of_pairs(used);
    for (std::size_t i = 0; i < end * lattice.moments; ++i) bins_.sums()[i] = scale * found.bins.sums()[i];
  }

  Pattern pattern_;
  Thinnings thinnings_;
  double pair_weight_;
  const Window& window_;
  Monitor& monitor_;
  std::vector<double> t_;
  std::size_t per_step_;
  DistanceBins bins_;
  std::unique_ptr<SetCovariance> covariance_;
  std::vector<Vec2> sample_;
};

}  // namespace

Criterion planar_criterion(const PointStrips& points, const Window& window, double top, Monitor& monitor,
                           Criterion::Search search, double pair_budget) {
  PlanarSearch pairs(points, window, top, monitor);
  const double first_budget = search == Criterion::Search::Best ? pair_budget / 100 : pair_budget;
  const auto past_lowest = [&](const Criterion& criterion) {
    return std::min(pairs.cells(), pairs.end_for(criterion.lowest()) + pairs.octave() / 2);
  };
  std::vector<double> rough;
  std::size_t settled = pairs.cells();
  if (search == Criterion::Search::Best) {
    // Sorting a large sample costs nearly as much as sorting all, so the shortest distances get none of their own.
    const double largest_share = std::clamp(2e5 / static_cast<double>(points.size()), 0.3, 1.0);
    settled = pairs.fill_sampled(settled, first_budget, largest_share);
    if (settled < pairs.cells()) settled = std::max(settled, past_lowest(pairs.evaluate(settled, rough)));
  }
  // A sample of P pairs errs most if they all come from one clump, and then by 2/(2P)^¼. This is three times that.
  const double error = 6 * pairs.unevenness() / std::pow(2 * first_budget, 0.25);
  while (true) {
    // Where the whole search would use a sample, this one must use the same.
    const std::size_t boundary = settled + (pairs.cells() - settled) % pairs.octave();
    if (pairs.likely_pairs(boundary, pair_budget) > pair_budget) settled = boundary;
    const std::size_t exact = pairs.fill(settled, pair_budget);
    Criterion criterion = pairs.evaluate(settled, rough);
    const double allowed = criterion.good_enough();
    std::size_t open = rough.size();
    while (open > 0 && (rough[open - 1] == 0 || criterion.m[open - 1] - error * rough[open - 1] > allowed)) --open;
    if (open == 0) {
      if (exact < settled) {
        monitor.notice("there are too many pairs to visit, so beyond a distance of {:.4g} the criterion uses a sample",
                       pairs.reach_of(exact));
      }
      return criterion;
    }
    // Settling the region of the lowest point mostly rules out the rest, and costs less than what is open now.
    const std::size_t near_lowest = past_lowest(criterion);
    settled = settled < near_lowest
                  ? near_lowest
                  : std::min(settled + pairs.octave() / 2, std::max(settled + 1, pairs.end_for(open - 1)));
  }
}

}  // namespace stipple
