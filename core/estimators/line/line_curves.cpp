#include "core/estimators/line/line_curves.h"

#include <numeric>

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

/// What to compute: the criterion at t[first_m … last_m) on stretches of `least_length` or more, and perhaps K.
struct Plan {
  std::vector<double> t;
  std::size_t first_m = 0;
  std::size_t last_m = 0;
  double least_length = 0;
  bool with_k = false;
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

void add_stretch(const Stretch& stretch, const Plan& plan, std::vector<Pool>& pools, Progress& progress) {
  if (stretch.x.empty()) return;
  const double length = stretch.length;
  const auto n = static_cast<double>(stretch.x.size());
  Stretch merged = stretch.merged();
  const WeightSums sums(merged.x.size(), merged.w);
  std::vector<double> counts;
  if (length >= plan.least_length && sums.total > 0 && plan.first_m < plan.last_m) {
    const LinePairs pairs(merged, 2 * plan.t.back());
    std::vector<double> doubled(plan.t.data() + plan.first_m, plan.t.data() + plan.last_m);
    for (double& t : doubled) t *= 2;
    const std::vector<double> ramps = pairs.ramps(doubled, progress);
    counts = pairs.counts(plan.t, progress);
    for (std::size_t k = 0; k < doubled.size(); ++k) {
      const double scale = n * length / square(sums.total) / doubled[k];
      Pool& pool = pools[plan.first_m + k];
      pool.m += scale * (sums.squares - 2 * counts[plan.first_m + k] + ramps[k] / doubled[k]);
      pool.m_variance += scale * sums.squares;
      pool.m_events += n;
    }
  }
  if (!plan.with_k) return;

  // K counts events, not weights. Without weights the criterion's counts serve it too.
  if (!stretch.w.empty()) merged = Stretch{length, stretch.x, {}, stretch.rounding}.merged();
  if (!stretch.w.empty() || counts.empty()) counts = pair_counts(merged, plan.t, progress);
  const double coincident = WeightSums(merged.x.size(), merged.w).squares - n;
  for (std::size_t k = 0; k < plan.t.size() && !exceeds(2 * plan.t[k], length); ++k) {
    const double u = plan.t[k] / length;
    pools[k].k += length / n * (counts[k] + coincident);
    pools[k].k_variance += square(length) * (n - 1) / n * (4 * u - 5 * u * u + 2 * (n - 2) * u * u * u / 3);
    pools[k].k_expected += 2 * plan.t[k] * (n - 1);
    pools[k].k_events += n;
  }
}

LineCurves compute(std::span<const Stretch> stretches, const Plan& plan, Monitor& monitor) {
  std::size_t events = 0;
  for (const Stretch& stretch : stretches) events += stretch.x.size();
  Progress progress(monitor, "pairs", 2 * events);
  const std::size_t grain = stretches.size() / 64 + 1;
  std::vector<std::vector<Pool>> groups((stretches.size() + grain - 1) / grain, std::vector<Pool>(plan.t.size()));
  parallel_ranges(stretches.size(), grain, [&](std::size_t begin, std::size_t end) {
    for (std::size_t s = begin; s < end; ++s) add_stretch(stretches[s], plan, groups[begin / grain], progress);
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
  plan.last_m = plan.t.size();
  return plan;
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

LineCurves line_curves(std::span<const Stretch> stretches, std::optional<double> max_distance, Monitor& monitor) {
  // K shares the criterion's distances, and has even steps below and above them.
  constexpr std::size_t kStepsBelow = 16;
  constexpr std::size_t kEvenSteps = 64;
  Plan plan = plan_search(stretches, max_distance);
  plan.with_k = true;
  if (!plan.t.empty()) {
    const std::vector<double> below = even_steps(plan.t[0], kStepsBelow);
    plan.t.insert(plan.t.begin(), below.begin(), below.end() - 1);
    plan.first_m = kStepsBelow - 1;
    plan.last_m = plan.t.size();
  }
  for (const double t : even_steps(max_distance.value_or(median_length(stretches) / 4), kEvenSteps)) {
    if (plan.t.empty() || t > plan.t.back()) plan.t.push_back(t);
  }
  return compute(stretches, plan, monitor);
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
