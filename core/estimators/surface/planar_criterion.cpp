#include "core/estimators/kernel/weight_sums.h"
#include "core/estimators/pairs/pair_tally.h"
#include "core/estimators/surface/planar_bandwidth.h"
#include "core/models/random.h"
#include "geometry/base/numbers.h"
#include "geometry/base/parallel.h"
#include "geometry/index/neighbours.h"

namespace stipple {
namespace {

Pattern thinned(const Pattern& pattern, double share) {
  Random random(0, Random::Use::Thinning, 0);
  Pattern kept;
  for (std::size_t i = 0; i < pattern.size(); ++i) {
    if (random.uniform() >= share) continue;
    kept.points.push_back(pattern.points[i]);
    if (!pattern.weights.empty()) kept.weights.push_back(pattern.weights[i]);
  }
  return kept;
}

double weight_of_pairs(const Pattern& points) {
  const WeightSums sums(points.size(), points.weights);
  return square(sums.total) - sums.squares;
}

/// The area shared by two discs of radius t at distance d.
double lens(double t, double d) {
  const double y = std::min(d / (2 * t), 1.0);
  return 2 * t * t * (std::acos(y) - y * std::sqrt(1 - y * y));
}

/// The criterion, from pairs in bins of the logarithm of their distance. Places on that axis are counted in cells.
class PlanarSearch {
 public:
  PlanarSearch(const PointStrips& points, const Window& window, double top, Monitor& monitor)
      : pattern_(points.pattern()),
        window_(window),
        monitor_(monitor),
        t_(Criterion::search_steps(median(nearest_distances(points)), top)),
        per_step_(static_cast<std::size_t>(std::ceil(std::log(t_[1] / t_[0]) / 0.01))),
        bins_(lattice_for_steps()),
        covariance_(fast_covariance(window, reach_of(cells()), false, monitor)) {
    constexpr double kSampled = 3000;
    sample_ = thinned(pattern_, kSampled / static_cast<double>(pattern_.size())).points;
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
    while (true) {
      const double pairs = likely_pairs(end, budget);
      if (pairs <= budget || end <= octave()) break;
      tally(thinned(pattern_, std::sqrt(budget / pairs)), end - octave(), end);
      end -= octave();
    }
    tally(pattern_, 0, end);
    return end;
  }

  /// `from_beyond` receives the part of each m that comes from the cells past `sure`.
  Criterion evaluate(std::size_t sure, std::vector<double>& from_beyond) const {
    const WeightSums sums(pattern_.size(), pattern_.weights);
    const double scale = window_.area() / square(sums.total);
    const auto weight = [&](double d) { return 1 / std::max(covariance_->mean(d), kLeastShare); };
    Criterion criterion{t_, std::vector<double>(t_.size()), std::vector<double>(t_.size())};
    from_beyond.assign(t_.size(), 0);
    parallel_for(t_.size(), [&](std::size_t k) {
      const double disc = kPi * square(t_[k]);
      double total = 0;
      for (std::size_t bin = 0; bin < cells() && reach_of(bin) < 2 * t_[k]; ++bin) {
        const double within = bin < below() + k * per_step_ ? 2 : 0;
        const double part = bins_.sum_of(bin, [&](double d) { return weight(d) * (lens(t_[k], d) / disc - within); });
        total += part;
        if (bin >= sure) from_beyond[k] += 2 * scale * std::abs(part) / disc;
      }
      criterion.variance[k] = scale * sums.squares / disc;
      criterion.m[k] = criterion.variance[k] + 2 * scale * total / disc;
    });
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

  void tally(const Pattern& used, std::size_t begin, std::size_t end) {
    const Lattice& lattice = bins_.lattice();
    const double reach = reach_of(end);
    const PointStrips strips(used, window_.bounds().low.y,
                             strip_height(reach, static_cast<double>(used.size()) / window_.area()));
    const PairTally found =
        tally_pairs({window_, nullptr, Correction::None, reach, lattice}, strips, nullptr, monitor_);
    const double scale = weight_of_pairs(pattern_) / weight_of_pairs(used);
    for (std::size_t i = begin * lattice.moments; i < end * lattice.moments; ++i)
      bins_.sums()[i] = scale * found.bins.sums()[i];
  }

  Pattern pattern_;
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
  std::size_t exact = pairs.fill(pairs.cells(), first_budget);
  std::size_t settled = search == Criterion::Search::Best ? exact : pairs.cells();
  // A sample of P pairs errs most if they all come from one clump, and then by 2/(2P)^¼. This is three times that.
  const double error = 6 * pairs.unevenness() / std::pow(2 * first_budget, 0.25);
  while (true) {
    std::vector<double> rough;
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
    const std::size_t near_lowest = std::min(pairs.cells(), pairs.end_for(criterion.lowest()) + pairs.octave() / 2);
    settled = settled < near_lowest
                  ? near_lowest
                  : std::min(settled + pairs.octave() / 2, std::max(settled + 1, pairs.end_for(open - 1)));
    // Where the whole search would use a sample, this one must use the same.
    const std::size_t boundary = settled + (pairs.cells() - settled) % pairs.octave();
    if (pairs.likely_pairs(boundary, pair_budget) > pair_budget) settled = boundary;
    exact = pairs.fill(settled, pair_budget);
  }
}

}  // namespace stipple
