#include "core/inference/envelope.h"

#include <cstdint>
#include <numeric>

#include "geometry/base/parallel.h"
#include "geometry/base/primitives.h"

namespace stipple {

Extremeness extreme_rank_length(const Curves& curves) {
  const std::size_t count = curves.size();
  const std::size_t points = curves[0].size();
  // Twice the rank from the nearer side, so that tied values can share their mean rank.
  std::vector<std::vector<std::uint32_t>> ranks(count, std::vector<std::uint32_t>(points, UINT32_MAX));
  parallel_ranges(points, 64, [&](std::size_t begin, std::size_t end) {
    std::vector<std::pair<double, std::size_t>> column(count);
    for (std::size_t k = begin; k < end; ++k) {
      if (std::isnan(curves[0][k])) continue;
      for (std::size_t i = 0; i < count; ++i) column[i] = {curves[i][k], i};
      std::sort(column.begin(), column.end(), [](const auto& a, const auto& b) { return a.first < b.first; });
      for (std::size_t first = 0, past = 0; first < count; first = past) {
        past = first + 1;
        while (past < count && column[past].first - column[first].first <= kNoise * std::abs(column[first].first))
          ++past;
        const auto rank = static_cast<std::uint32_t>(std::min(first + past + 1, 2 * count + 1 - first - past));
        for (std::size_t i = first; i < past; ++i) ranks[column[i].second][k] = rank;
      }
    }
  });
  parallel_ranges(count, 16, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) std::sort(ranks[i].begin(), ranks[i].end());
  });

  std::vector<std::size_t> order(count);
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return ranks[a] < ranks[b]; });
  Extremeness out{std::vector<double>(count)};
  for (std::size_t place = count; place-- > 0;) {
    const bool tied = place + 1 < count && ranks[order[place]] == ranks[order[place + 1]];
    out.shares[order[place]] =
        tied ? out.shares[order[place + 1]] : static_cast<double>(place + 1) / static_cast<double>(count);
    if (points > 0 && ranks[order[place]][0] == 2) out.outermost += 1 / static_cast<double>(count);
  }
  return out;
}

Envelope hull_above(const Curves& curves, const std::vector<double>& shares, double critical) {
  const std::size_t points = curves[0].size();
  Envelope envelope{std::vector(points, kNull), std::vector(points, kNull)};
  for (std::size_t i = 0; i < curves.size(); ++i) {
    if (shares[i] <= critical) continue;
    for (std::size_t k = 0; k < points; ++k) {
      envelope.low[k] = std::fmin(envelope.low[k], curves[i][k]);
      envelope.high[k] = std::fmax(envelope.high[k], curves[i][k]);
    }
  }
  return envelope;
}

Envelope global_envelope(const Curves& curves, double alpha) {
  const std::vector<double> shares = extreme_rank_length(curves).shares;
  Envelope envelope = hull_above(curves, shares, alpha * (1 + kNoise));
  envelope.p_value = shares[0];
  return envelope;
}

std::size_t simulations_needed(double alpha) { return static_cast<std::size_t>(steps_covering(1, alpha)) - 1; }

}  // namespace stipple
