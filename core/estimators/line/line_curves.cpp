#include "core/estimators/line/line_curves.h"

#include <numeric>
#include <utility>

#include "core/estimators/kernel/weight_sums.h"
#include "geometry/base/numbers.h"
#include "geometry/base/parallel.h"

namespace stipple {
namespace {

/// Event-weighted sums over stretches, at one distance.
struct Pool {
  double m = 0, m_variance = 0, m_events = 0;
  double k = 0, k_variance = 0, k_expected = 0, k_events = 0;

  void operator+=(const Pool& other) {
    for (auto part : {&Pool::m, &Pool::m_variance, &Pool::m_events, &Pool::k, &Pool::k_variance, &Pool::k_expected,
                      &Pool::k_events}) {
      this->*part += other.*part;
    }
  }
};

/// What to compute: the criterion at some of the t on stretches of `least_length` or more, and perhaps K.
struct Plan {
  std::vector<double> t;
  std::vector<std::size_t> m_at{};
  double least_length = 0;
  bool with_k = false;
  bool with_pairs = true;  ///< Without them, K has only its moments for random events.
};

/// LinePairs::counts(), which for a handful of events is quicker pair by pair.
std::vector<double> pair_counts(const Stretch& merged, const std::vector<double>& t, Progress& progress) {
  constexpr std::size_t kHandful = 24;
  const std::vector<double>& x = merged.x;
  if (x.size() > kHandful) return LinePairs(merged, t.back()).counts(t, progress);
  std::vector<double> counts(t.size() + 1);
  for (std::size_t i = 0; i < x.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const double d = x[i] - x[j];
      const auto end_weight = [&](double from) {
        return d > std::min(from, merged.length - from) + merged.rounding ? 2 : 1;
      };
      const auto first =
          std::partition_point(t.begin(), t.end(), [&](double limit) { return widened(limit) + merged.rounding < d; });
      counts[static_cast<std::size_t>(first - t.begin())] +=
          merged.weight(i) * merged.weight(j) * (end_weight(x[i]) + end_weight(x[j]));
    }
  }
  std::partial_sum(counts.begin(), counts.end(), counts.begin());
  progress.advance(x.size());
  return counts;
}

/// The pairs of a stretch whose repeats are merged. Where those are few and nothing has a weight, it is quicker to
/// count them as pairs at distance zero, and take them off again.
class MergedPairs {
 public:
  MergedPairs(const Stretch& stretch, double greatest) : sums(stretch.x.size(), {}) {
    if (!stretch.w.empty() || 4 * stretch.repeats() > stretch.x.size()) {
      const Stretch merged = stretch.merged();
      sums = WeightSums(merged.x.size(), merged.w);
      pairs_.emplace(merged, greatest);
      return;
    }
    for (std::size_t i = 0, first = 0; i < stretch.x.size(); ++i) {
      if (stretch.x[i] > stretch.x[first] + stretch.rounding) first = i;
      at_zero_ += 2 * static_cast<double>(i - first);
    }
    sums.squares += at_zero_;
    pairs_.emplace(stretch, greatest);
  }

  std::vector<double> counts(const std::vector<double>& t, Progress& progress) const {
    std::vector<double> values = pairs_->counts(t, progress);
    for (double& value : values) value -= at_zero_;
    return values;
  }
  std::vector<double> ramps(const std::vector<double>& t, Progress& progress) const {
    std::vector<double> values = pairs_->ramps(t, progress);
    for (std::size_t k = 0; k < t.size(); ++k) values[k] -= at_zero_ * t[k];
    return values;
  }

  WeightSums sums;

 private:
  std::optional<LinePairs> pairs_;
  double at_zero_ = 0;
};

/// `pairs` is made if it is needed and not there yet.
void add_stretch(const Stretch& stretch, const Plan& plan, std::optional<MergedPairs>& pairs, std::vector<Pool>& pools,
                 Progress& progress) {
  if (stretch.x.empty()) return;
  const double length = stretch.length;
  const auto n = static_cast<double>(stretch.x.size());
  std::vector<double> counts;
  double coincident = 0;
  if (length >= plan.least_length && !plan.m_at.empty() && WeightSums(stretch.x.size(), stretch.w).total > 0) {
    if (!pairs) pairs.emplace(stretch, 2 * plan.t.back());
    const WeightSums sums = pairs->sums;
    std::vector<double> doubled(plan.m_at.size());
    for (std::size_t k = 0; k < doubled.size(); ++k) doubled[k] = 2 * plan.t[plan.m_at[k]];
    const std::vector<double> ramps = pairs->ramps(doubled, progress);
    counts = pairs->counts(plan.t, progress);
    coincident = sums.squares - n;
    for (std::size_t k = 0; k < doubled.size(); ++k) {
      const double scale = n * length / square(sums.total) / doubled[k];
      Pool& pool = pools[plan.m_at[k]];
      pool.m += scale * (sums.squares - 2 * counts[plan.m_at[k]] + ramps[k] / doubled[k]);
      pool.m_variance += scale * sums.squares;
      pool.m_events += n;
    }
  }
  if (!plan.with_k) return;

  // K counts events, not weights. Without weights the criterion's counts serve it too.
  if (!plan.with_pairs) {
    counts.resize(plan.t.size());
  } else if (!stretch.w.empty() || counts.empty()) {
    const Stretch merged =
        stretch.w.empty() ? stretch.merged() : Stretch{length, stretch.x, {}, stretch.rounding}.merged();
    counts = pair_counts(merged, plan.t, progress);
    coincident = WeightSums(merged.x.size(), merged.w).squares - n;
  }
  for (std::size_t k = 0; k < plan.t.size() && !exceeds(2 * plan.t[k], length); ++k) {
    const double u = plan.t[k] / length;
    pools[k].k += length / n * (counts[k] + coincident);
    pools[k].k_variance += square(length) * (n - 1) / n * (4 * u - 5 * u * u + 2 * (n - 2) * u * u * u / 3);
    pools[k].k_expected += 2 * plan.t[k] * (n - 1);
    pools[k].k_events += n;
  }
}

/// `kept` has a place for the pairs of each stretch, if they are to serve again for no greater distances.
LineCurves compute(std::span<const Stretch> stretches, const Plan& plan, Monitor& monitor,
                   std::span<std::optional<MergedPairs>> kept = {}) {
  std::size_t events = 0;
  for (const Stretch& stretch : stretches) events += stretch.x.size();
  Progress progress(monitor, "pairs", 2 * events);
  const std::size_t grain = stretches.size() / 64 + 1;
  std::vector<std::vector<Pool>> groups((stretches.size() + grain - 1) / grain, std::vector<Pool>(plan.t.size()));
  parallel_ranges(stretches.size(), grain, [&](std::size_t begin, std::size_t end) {
    for (std::size_t s = begin; s < end; ++s) {
      std::optional<MergedPairs> own;
      add_stretch(stretches[s], plan, kept.empty() ? own : kept[s], groups[begin / grain], progress);
    }
  });

  LineCurves curves;
  for (std::size_t i = 0; i < plan.t.size(); ++i) {
    Pool pool;
    for (const auto& group : groups) pool += group[i];
    if (pool.m_events > 0) {
      curves.criterion.t.push_back(plan.t[i]);
      curves.criterion.m.push_back(pool.m / pool.m_events);
      curves.criterion.variance.push_back(pool.m_variance / pool.m_events);
    }
    if (plan.with_k) {
      const double n = pool.k_events > 0 ? pool.k_events : kNull;
      curves.k.t.push_back(plan.t[i]);
      curves.k.k.push_back(pool.k / n);
      curves.k.sd.push_back(std::sqrt(pool.k_variance) / n);
      curves.k.expected.push_back(pool.k_expected / n);
    }
  }
  return curves;
}

Plan plan_search(std::span<const Stretch> stretches, std::optional<double> max_distance) {
  Plan plan;
  const double length = median_length(stretches);
  plan.least_length = length * (1 - kMargin);
  std::vector<double> gaps;
  for (const Stretch& stretch : stretches) {
    if (stretch.length < plan.least_length) continue;
    if (gaps.empty()) gaps.reserve(stretch.x.size());
    double previous = kNull;
    for (std::size_t i = 0; i < stretch.x.size(); ++i) {
      if (stretch.weight(i) == 0 || stretch.x[i] <= previous + stretch.rounding) continue;
      if (!std::isnan(previous)) gaps.push_back(stretch.x[i] - previous);
      previous = stretch.x[i];
    }
  }
  if (!gaps.empty()) {
    plan.t = Criterion::search_steps(median(std::move(gaps)), std::min(max_distance.value_or(length / 4), length / 2));
  }
  plan.m_at.resize(plan.t.size());
  std::iota(plan.m_at.begin(), plan.m_at.end(), 0);
  return plan;
}

/// The plan with only the distances that are marked: 1 for K, and 2 for the criterion too.
Plan part_of(const Plan& whole, const std::vector<int>& marks, bool with_k) {
  Plan part{.t = {}, .least_length = whole.least_length, .with_k = with_k};
  for (std::size_t i = 0; i < marks.size(); ++i) {
    if (marks[i] == 2) part.m_at.push_back(part.t.size());
    if (marks[i] > 0) part.t.push_back(whole.t[i]);
  }
  return part;
}

/// Takes every eighth radius, and then all those between two of which one is about good enough. The others are left
/// infinite.
LineCurves search_for_best(std::span<const Stretch> stretches, const Plan& whole, Monitor& monitor) {
  constexpr std::size_t kStride = 8;
  const std::size_t first = whole.m_at[0];
  const std::size_t count = whole.m_at.size();
  std::vector<std::size_t> nodes;
  for (std::size_t k = 0; k < count + kStride - 1; k += kStride) nodes.push_back(std::min(k, count - 1));
  std::vector<int> marks(whole.t.size());
  double length = 0;
  double events = 0;
  for (const Stretch& stretch : stretches) {
    length += stretch.length;
    events += static_cast<double>(stretch.x.size());
  }
  for (std::size_t i = 0; i < marks.size(); ++i) marks[i] = whole.t[i] <= widened(length / events) ? 1 : 0;
  marks.back() = 1;
  for (const std::size_t rung :
       compute(stretches, {.t = whole.t, .with_k = true, .with_pairs = false}, monitor).k.ladder())
    marks[rung] = 1;
  for (const std::size_t k : nodes) marks[first + k] = 2;
  std::vector<std::optional<MergedPairs>> kept(stretches.size());
  LineCurves curves = compute(stretches, part_of(whole, marks, true), monitor, kept);
  if (curves.criterion.empty()) return curves;

  const Criterion coarse = std::exchange(
      curves.criterion,
      {{&whole.t[first], &whole.t[first] + count}, std::vector(count, kInfinity), std::vector(count, 0.0)});
  Criterion& fine = curves.criterion;
  const auto take = [&](const Criterion& found) {
    for (std::size_t k = 0, i = 0; k < count; ++k) {
      if (marks[first + k] != 2) continue;
      fine.m[k] = found.m[i];
      fine.variance[k] = found.variance[i++];
    }
  };
  take(coarse);
  while (true) {
    std::fill(marks.begin(), marks.end(), 0);
    const auto want = [&](std::size_t begin, std::size_t end) {
      for (std::size_t k = begin; k < std::min(end, count); ++k) marks[first + k] = fine.m[k] == kInfinity ? 2 : 0;
    };
    const std::size_t best = fine.lowest();
    want(best - std::min(best, Criterion::kNeighbours + 1), best + Criterion::kNeighbours + 2);
    const bool has_neighbours = std::find(marks.begin(), marks.end(), 2) == marks.end();
    for (std::size_t i = 0; has_neighbours && i + 1 < nodes.size(); ++i) {
      // Second differences of the nodes show how far the curve may dip between two, by its bend or by its teeth.
      double dip = 0;
      for (std::size_t j = std::max<std::size_t>(i, 2) - 1; j < std::min(i + 3, nodes.size() - 1); ++j)
        dip = std::max(dip, std::abs(coarse.m[j - 1] - 2 * coarse.m[j] + coarse.m[j + 1]));
      if (std::min(coarse.m[i], coarse.m[i + 1]) - 2 * dip <= fine.good_enough()) want(nodes[i], nodes[i + 1]);
    }
    const Plan plan = part_of(whole, marks, false);
    if (plan.t.empty()) return curves;
    take(compute(stretches, plan, monitor, kept).criterion);
  }
}

}  // namespace

double median_length(std::span<const Stretch> stretches) {
  std::vector<std::pair<double, std::size_t>> sorted;
  std::size_t events = 0;
  for (const Stretch& stretch : stretches) {
    sorted.emplace_back(stretch.length, stretch.x.size());
    events += stretch.x.size();
  }
  std::sort(sorted.begin(), sorted.end());
  std::size_t passed = 0;
  for (const auto& [length, count] : sorted) {
    passed += count;
    if (count > 0 && 2 * passed >= events) return length;
  }
  return sorted.empty() ? 0 : sorted.back().first;
}

std::vector<std::size_t> LineK::ladder() const {
  std::vector<std::size_t> rungs;
  for (std::size_t i = t.size(); i-- > 0;) {
    if (expected[i] >= sd[i] && sd[i] > 0 && (rungs.empty() || 2 * t[i] <= widened(t[rungs.back()])))
      rungs.push_back(i);
  }
  std::reverse(rungs.begin(), rungs.end());
  return rungs;
}

LineCurves line_curves(std::span<const Stretch> stretches, std::optional<double> max_distance, Monitor& monitor,
                       Criterion::Search search) {
  // K shares the criterion's distances, and has even steps below and above them.
  constexpr std::size_t kStepsBelow = 16;
  constexpr std::size_t kEvenSteps = 64;
  Plan plan = plan_search(stretches, max_distance);
  plan.with_k = true;
  if (!plan.t.empty()) {
    const std::vector<double> below = even_steps(plan.t[0], kStepsBelow);
    plan.t.insert(plan.t.begin(), below.begin(), below.end() - 1);
    for (std::size_t& place : plan.m_at) place += kStepsBelow - 1;
  }
  for (const double t : even_steps(max_distance.value_or(median_length(stretches) / 4), kEvenSteps)) {
    if (plan.t.empty() || t > plan.t.back()) plan.t.push_back(t);
  }
  return search == Criterion::Search::Best && !plan.m_at.empty() ? search_for_best(stretches, plan, monitor)
                                                                 : compute(stretches, plan, monitor);
}

Criterion line_criterion(std::span<const Stretch> stretches, std::optional<double> max_distance, Monitor& monitor) {
  const Plan plan = plan_search(stretches, max_distance);
  return plan.t.empty() ? Criterion{} : compute(stretches, plan, monitor).criterion;
}

std::vector<double> stationary_k(std::span<const Stretch> stretches, const std::vector<double>& t, Monitor& monitor) {
  double events = 0;
  double length = 0;
  for (const Stretch& stretch : stretches) {
    events += static_cast<double>(stretch.x.size());
    length += stretch.length;
  }
  Progress progress(monitor, "pairs", static_cast<std::size_t>(events));
  std::vector<double> pairs(t.size());
  std::vector<double> lengths(t.size());
  for (const Stretch& stretch : stretches) {
    const Stretch merged = stretch.merged();
    const std::vector<double> counts = pair_counts(merged, t, progress);
    const double coincident = WeightSums(merged.x.size(), merged.w).squares - static_cast<double>(stretch.x.size());
    for (std::size_t k = 0; k < t.size() && !exceeds(2 * t[k], widened(stretch.length)); ++k) {
      pairs[k] += counts[k] + coincident;
      lengths[k] += stretch.length;
    }
  }
  for (std::size_t k = 0; k < t.size(); ++k) pairs[k] *= square(length) / (events * (events - 1) * lengths[k]);
  return pairs;
}

LineK line_k(std::span<const Stretch> stretches, const std::vector<double>& t, Monitor& monitor) {
  return compute(stretches, {.t = t, .with_k = true}, monitor).k;
}

}  // namespace stipple
