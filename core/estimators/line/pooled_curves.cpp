#include "core/estimators/line/pooled_curves.h"

#include <cassert>
#include <numeric>

#include "geometry/base/parallel.h"

namespace stipple {
namespace {

/// These are sums over stretches at one distance, with each stretch weighted by its number of events.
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

/// Adds one stretch to the pool of each distance. `pairs` is made if it is needed and not there yet.
void add_stretch(const Stretch& stretch, const LinePlan& plan, std::optional<MergedPairs>& pairs,
                 std::vector<Pool>& pools, Progress& progress) {
  if (stretch.x.empty()) return;
  const double length = stretch.length;
  const auto n = static_cast<double>(stretch.x.size());

  // The criterion at t needs the pairs within t, and the integral of their count up to 2t.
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

  // A stretch has a say in K up to half its length. The variance is Diggle's (2.2).
  for (std::size_t k = 0; k < plan.t.size() && !exceeds(2 * plan.t[k], length); ++k) {
    const double u = plan.t[k] / length;
    pools[k].k += length / n * (counts[k] + coincident);
    pools[k].k_variance += square(length) * (n - 1) / n * (4 * u - 5 * u * u + 2 * (n - 2) * u * u * u / 3);
    pools[k].k_expected += 2 * plan.t[k] * (n - 1);
    pools[k].k_events += n;
  }
}

}  // namespace

std::vector<double> pair_counts(const Stretch& merged, const std::vector<double>& t, Progress& progress) {
  assert(!t.empty());
  constexpr std::size_t kHandful = 24;
  const std::vector<double>& x = merged.x;
  if (x.size() > kHandful) return LinePairs(merged, t.back()).counts(t, progress);

  // Each pair is added at the first distance that holds it, and a running sum carries it on to the others.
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

MergedPairs::MergedPairs(const Stretch& stretch, double greatest) : sums(stretch.x.size(), {}) {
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

std::vector<double> MergedPairs::counts(const std::vector<double>& t, Progress& progress) const {
  std::vector<double> values = pairs_->counts(t, progress);
  for (double& value : values) value -= at_zero_;
  return values;
}

std::vector<double> MergedPairs::ramps(const std::vector<double>& t, Progress& progress) const {
  std::vector<double> values = pairs_->ramps(t, progress);
  for (std::size_t k = 0; k < t.size(); ++k) values[k] -= at_zero_ * t[k];
  return values;
}

LineCurves pooled_curves(std::span<const Stretch> stretches, const LinePlan& plan, Monitor& monitor,
                         std::span<std::optional<MergedPairs>> kept) {
  assert(kept.empty() || kept.size() == stretches.size());
  std::size_t events = 0;
  for (const Stretch& stretch : stretches) events += stretch.x.size();
  Progress progress(monitor, "pairs", 2 * events);

  // Each group of stretches has pools of its own, which are added in order.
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

}  // namespace stipple
