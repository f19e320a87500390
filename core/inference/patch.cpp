#include "core/inference/patch.h"

namespace stipple {

Patch::Patch(std::size_t peak, double height, double critical, const Scanner& scanner, Heights heights)
    : scanner_(scanner), heights_(std::move(heights)), met_{peak} {
  front_.emplace(height, peak);
  while (!front_.empty() && exceeds(front_.top().first, critical)) advance(true);
}

void Patch::descend() {
  while (!front_.empty()) advance(false);
}

void Patch::advance(bool may_climb) {
  const auto [from, site] = front_.top();
  front_.pop();
  sites_.push_back(site);
  levels_.push_back(levels_.empty() ? from : std::min(from, levels_.back()));
  for (const std::size_t next : scanner_.neighbours(site)) {
    const double to = met_.insert(next).second ? heights_(next) : kNull;
    if (to > 0 && (may_climb || !exceeds(to, from))) front_.emplace(to, next);
  }
}

std::size_t Patch::cut(const Score& score, const std::function<Holding(std::size_t)>& held) const {
  const auto may_cut = [&](std::size_t count) {
    return count == sites_.size() || levels_[count - 1] > widened(levels_[count]);
  };
  Holding total;
  std::size_t best = sites_.size();
  double highest = -kInfinity;
  for (std::size_t count = 1; count <= sites_.size(); ++count) {
    total += held(sites_[count - 1]);
    if (!may_cut(count) || !(total.expected > 0)) continue;
    if (const double value = score(total.weights.total, total.expected); value > highest)
      std::tie(best, highest) = std::pair(count, value);
  }

  std::size_t next = best;
  while (next < sites_.size() && held(sites_[next]).events == 0) ++next;
  std::size_t halfway = (best + next) / 2;
  while (!may_cut(halfway)) --halfway;
  return halfway;
}

}  // namespace stipple
