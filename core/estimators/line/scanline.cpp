#include "core/estimators/line/scanline.h"

#include <cassert>

#include "core/estimators/kernel/weight_sums.h"

namespace stipple {
namespace {

double pairs_within(const Stretch& stretch, double distance) {
  const double reach = widened(distance) + stretch.rounding;
  std::size_t pairs = 0;
  for (std::size_t i = 0, first = 0; i < stretch.x.size(); ++i) {
    while (stretch.x[i] - stretch.x[first] > reach) ++first;
    pairs += i - first;
  }
  return static_cast<double>(pairs);
}

/// Calls visit() with each of the points that cumulative_shares() returns.
template <class Visit>
void visit_shares(std::span<const Stretch> events, std::span<const Stretch> layout, Visit visit) {
  assert(layout.size() >= events.size());
  Vec2 whole;
  for (std::size_t s = 0; s < events.size(); ++s)
    whole = whole + Vec2{layout[s].exposure * layout[s].length, WeightSums(events[s].x.size(), events[s].w).total};
  Vec2 passed;
  for (std::size_t s = 0; s < events.size() && whole.y > 0; ++s) {
    for (std::size_t i = 0; i < events[s].x.size(); ++i) {
      passed.y += events[s].weight(i);
      visit(Vec2{(passed.x + layout[s].exposure * events[s].x[i]) / whole.x, passed.y / whole.y});
    }
    passed.x += layout[s].exposure * layout[s].length;
  }
}

}  // namespace

Spacing Spacing::of(std::span<const Stretch> stretches) {
  double gaps = 0;
  double total = 0;
  for (const Stretch& stretch : stretches) {
    if (stretch.x.empty()) continue;
    gaps += static_cast<double>(stretch.x.size() - 1);
    total += stretch.x.back() - stretch.x.front();
  }
  if (gaps == 0) return {};
  const double mean = total / gaps;
  double squares = 0;
  for (const Stretch& stretch : stretches) {
    for (std::size_t i = 1; i < stretch.x.size(); ++i) squares += square(stretch.x[i] - stretch.x[i - 1] - mean);
  }
  return {mean, gaps > 1 && mean > 0 ? std::sqrt(squares / (gaps - 1)) / mean : kNull};
}

std::vector<Vec2> cumulative_shares(std::span<const Stretch> events, std::span<const Stretch> layout) {
  std::vector<Vec2> shares;
  visit_shares(events, layout, [&](Vec2 p) { shares.push_back(p); });
  return shares;
}

double kuiper_v(std::span<const Stretch> events, std::span<const Stretch> layout) {
  double above = 0;
  double below = 0;
  double before = 0;
  visit_shares(events, layout, [&](Vec2 p) {
    above = std::max(above, p.y - p.x);
    below = std::max(below, p.x - before);
    before = p.y;
  });
  return before > 0 ? above + below : kNull;
}

CorrelationCount::CorrelationCount(std::vector<double> edges, bool logarithmic, const Stretches& observed)
    : edges_(std::move(edges)), expected_(edges_.size() - 1) {
  for (std::size_t k = 0; k < expected_.size(); ++k) {
    middles_.push_back(logarithmic ? std::sqrt(edges_[k] * edges_[k + 1]) : (edges_[k] + edges_[k + 1]) / 2);
    for (const Stretch& stretch : observed) {
      const auto n = static_cast<double>(stretch.x.size());
      const double from = std::min(edges_[k] / stretch.length, 1.0);
      const double to = std::min(edges_[k + 1] / stretch.length, 1.0);
      expected_[k] += n * (n - 1) / 2 * (to - from) * (2 - from - to);
    }
  }
}

std::vector<double> CorrelationCount::curve(const Stretches& stretches, Monitor& monitor) const {
  std::vector<double> within(edges_.size());
  for (std::size_t k = 0; k < edges_.size(); ++k) {
    monitor.check();
    for (const Stretch& stretch : stretches) within[k] += pairs_within(stretch, edges_[k]);
  }
  std::vector<double> values(expected_.size());
  for (std::size_t k = 0; k < values.size(); ++k)
    values[k] = expected_[k] > 0 ? (within[k + 1] - within[k]) / expected_[k] : kNull;
  return values;
}

}  // namespace stipple
