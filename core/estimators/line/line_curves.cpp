#include "core/estimators/line/line_curves.h"

#include <cassert>
#include <numeric>
#include <utility>

#include "core/estimators/line/pooled_curves.h"
#include "geometry/base/numbers.h"

namespace stipple {
namespace {

struct LineTotals {
  double events = 0;
  double length = 0;
};

LineTotals line_totals(std::span<const Stretch> stretches) {
  LineTotals totals;
  for (const Stretch& stretch : stretches) {
    totals.events += static_cast<double>(stretch.x.size());
    totals.length += stretch.length;
  }
  return totals;
}

LinePlan plan_search(std::span<const Stretch> stretches, std::optional<double> max_distance) {
  LinePlan plan;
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

/// This says whether K is wanted at a distance, or both K and the criterion.
enum class Need { Nothing, K, Both };

LinePlan part_of(const LinePlan& whole, const std::vector<Need>& needs, bool with_k) {
  LinePlan part{.t = {}, .least_length = whole.least_length, .with_k = with_k};
  for (std::size_t i = 0; i < needs.size(); ++i) {
    if (needs[i] == Need::Both) part.m_at.push_back(part.t.size());
    if (needs[i] != Need::Nothing) part.t.push_back(whole.t[i]);
  }
  return part;
}

/// Asks for K at the distances that the verdict and its description read.
std::vector<Need> needs_of_k(std::span<const Stretch> stretches, const std::vector<double>& t, Monitor& monitor) {
  const auto [events, length] = line_totals(stretches);
  const double spacing = widened(length / events);
  std::vector<Need> needs(t.size());
  for (std::size_t i = 0; i < t.size(); ++i) needs[i] = t[i] <= spacing || i + 1 == t.size() ? Need::K : Need::Nothing;
  for (const std::size_t rung :
       pooled_curves(stretches, {.t = t, .with_k = true, .with_pairs = false}, monitor).k.ladder())
    needs[rung] = Need::K;
  return needs;
}

/// Takes every eighth radius, and then all those between two of which one is about good enough. The others are left
/// infinite.
LineCurves search_for_best(std::span<const Stretch> stretches, const LinePlan& whole, Monitor& monitor) {
  constexpr std::size_t kStride = 8;
  const std::size_t first = whole.m_at[0];
  const std::size_t count = whole.m_at.size();

  // The coarse pass takes the criterion at the nodes, and keeps each stretch's running sums for the later rounds.
  std::vector<std::size_t> nodes;
  for (std::size_t k = 0; k < count + kStride - 1; k += kStride) nodes.push_back(std::min(k, count - 1));
  std::vector<Need> needs = needs_of_k(stretches, whole.t, monitor);
  for (const std::size_t k : nodes) needs[first + k] = Need::Both;
  std::vector<std::optional<MergedPairs>> kept(stretches.size());
  LineCurves curves = pooled_curves(stretches, part_of(whole, needs, true), monitor, kept);
  if (curves.criterion.empty()) return curves;

  // Spread its values over the full list of radii.
  const Criterion coarse = std::exchange(
      curves.criterion,
      {{&whole.t[first], &whole.t[first] + count}, std::vector(count, kInfinity), std::vector(count, 0.0)});
  Criterion& fine = curves.criterion;
  const auto take = [&](const Criterion& found) {
    for (std::size_t k = 0, i = 0; k < count; ++k) {
      if (needs[first + k] != Need::Both) continue;
      fine.m[k] = found.m[i];
      fine.variance[k] = found.variance[i++];
    }
  };
  take(coarse);

  // Each round fills in the neighbours of the lowest point, which good_enough() measures the teeth on. Once it has
  // those, a round fills in the gaps between nodes that may hold a good radius. It ends when nothing is missing.
  while (true) {
    std::fill(needs.begin(), needs.end(), Need::Nothing);
    const auto want = [&](std::size_t begin, std::size_t end) {
      for (std::size_t k = begin; k < std::min(end, count); ++k)
        needs[first + k] = fine.m[k] == kInfinity ? Need::Both : Need::Nothing;
    };
    const std::size_t best = fine.lowest();
    want(best - std::min(best, Criterion::kNeighbours + 1), best + Criterion::kNeighbours + 2);
    const bool has_neighbours = std::find(needs.begin(), needs.end(), Need::Both) == needs.end();
    for (std::size_t i = 0; has_neighbours && i + 1 < nodes.size(); ++i) {
      // Second differences of the nodes show how far the curve may dip between two, by its bend or by its teeth.
      double dip = 0;
      for (std::size_t j = std::max<std::size_t>(i, 2) - 1; j < std::min(i + 3, nodes.size() - 1); ++j)
        dip = std::max(dip, std::abs(coarse.m[j - 1] - 2 * coarse.m[j] + coarse.m[j + 1]));
      if (std::min(coarse.m[i], coarse.m[i + 1]) - 2 * dip <= fine.good_enough()) want(nodes[i], nodes[i + 1]);
    }
    const LinePlan plan = part_of(whole, needs, false);
    if (plan.t.empty()) return curves;
    take(pooled_curves(stretches, plan, monitor, kept).criterion);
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
  LinePlan plan = plan_search(stretches, max_distance);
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
                                                                 : pooled_curves(stretches, plan, monitor);
}

Criterion line_criterion(std::span<const Stretch> stretches, std::optional<double> max_distance, Monitor& monitor) {
  const LinePlan plan = plan_search(stretches, max_distance);
  return plan.t.empty() ? Criterion{} : pooled_curves(stretches, plan, monitor).criterion;
}

std::vector<double> stationary_k(std::span<const Stretch> stretches, const std::vector<double>& t, Monitor& monitor) {
  const auto [events, length] = line_totals(stretches);
  assert(events >= 2);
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
  return pooled_curves(stretches, {.t = t, .with_k = true}, monitor).k;
}

}  // namespace stipple
