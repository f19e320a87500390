#include "core/inference/envelope.h"

#include <cstdint>
#include <numeric>

#include "geometry/base/parallel.h"
#include "geometry/base/primitives.h"

namespace stipple {
namespace {

/// Gives each key the share of all keys that are as low or lower.
template <class Key>
std::vector<double> shares_of(const std::vector<Key>& keys) {
  const std::size_t count = keys.size();
  std::vector<std::size_t> order(count);
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return keys[a] < keys[b]; });
  std::vector<double> shares(count);
  for (std::size_t place = count; place-- > 0;) {
    const bool tied = place + 1 < count && keys[order[place]] == keys[order[place + 1]];
    shares[order[place]] =
        tied ? shares[order[place + 1]] : static_cast<double>(place + 1) / static_cast<double>(count);
  }
  return shares;
}

struct Scatter {
  double mean = 0;
  double sd = 0;
};

/// Where pairs are so rare that most curves have none, a single pair would be many standard deviations out, and would
/// hide real departures elsewhere. So if most share the lowest or the highest value, the step from it counts as spread.
Scatter scatter_at(const Ensemble& curves, std::size_t k) {
  const auto count = static_cast<double>(curves.size());
  double mean = 0;
  for (const auto& curve : curves) mean += curve[k];
  mean /= count;
  double variance = 0;
  for (const auto& curve : curves) variance += square(curve[k] - mean) / count;

  for (const double sign : {1, -1}) {
    double end = kInfinity;
    for (const auto& curve : curves) end = std::min(end, sign * curve[k]);
    double at_end = 0;
    double next = kInfinity;
    for (const auto& curve : curves) {
      const bool is_beyond = exceeds(sign * curve[k], end);
      next = is_beyond ? std::min(next, sign * curve[k]) : next;
      at_end += is_beyond ? 0 : 1;
    }
    variance += 2 * at_end > count ? square(next - end) : 0;
  }
  return {mean, std::sqrt(variance)};
}

}  // namespace

std::vector<double> extreme_rank_length(const Ensemble& curves) {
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
        while (past < count && !exceeds(column[past].first, column[first].first)) ++past;
        const auto rank = static_cast<std::uint32_t>(std::min(first + past + 1, 2 * count + 1 - first - past));
        for (std::size_t i = first; i < past; ++i) ranks[column[i].second][k] = rank;
      }
    }
  });
  parallel_ranges(count, 16, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) std::sort(ranks[i].begin(), ranks[i].end());
  });
  return shares_of(ranks);
}

std::vector<Deviation> greatest_deviations(const Ensemble& curves) {
  std::vector<Scatter> spreads(curves[0].size());
  parallel_ranges(spreads.size(), 64, [&](std::size_t begin, std::size_t end) {
    for (std::size_t k = begin; k < end; ++k) spreads[k] = scatter_at(curves, k);
  });
  std::vector<Deviation> greatest(curves.size());
  for (std::size_t i = 0; i < curves.size(); ++i) {
    for (std::size_t k = 0; k < spreads.size(); ++k) {
      const double z = (curves[i][k] - spreads[k].mean) / spreads[k].sd;
      if (exceeds(std::abs(z), std::abs(greatest[i].z))) greatest[i] = {k, z};
    }
  }
  return greatest;
}

std::vector<double> standardised_data(const Ensemble& curves) {
  std::vector<double> z;
  for (std::size_t k = 0; k < curves[0].size(); ++k) {
    const auto [mean, sd] = scatter_at(curves, k);
    z.push_back(sd > 0 ? (curves[0][k] - mean) / sd : 0);
  }
  return z;
}

Envelope global_envelope(const Ensemble& curves, double alpha) {
  assert(curves.size() > 1 && alpha > 0);
  std::vector<double> lowness;
  for (const Deviation& deviation : greatest_deviations(curves)) lowness.push_back(-std::abs(deviation.z));
  const std::vector<double> by_height = shares_of(lowness);
  const std::vector<double> by_length = extreme_rank_length(curves);
  std::vector<std::pair<double, double>> ranks(curves.size());
  for (std::size_t i = 0; i < ranks.size(); ++i) ranks[i] = std::minmax(by_height[i], by_length[i]);
  const std::vector<double> shares = shares_of(ranks);

  const std::size_t points = curves[0].size();
  Envelope envelope{std::vector(points, kNull), std::vector(points, kNull), std::vector(points, 0.0), shares[0]};
  for (std::size_t i = 0; i < curves.size(); ++i) {
    for (std::size_t k = 0; k < points; ++k) {
      if (i > 0) envelope.mean[k] += curves[i][k] / static_cast<double>(curves.size() - 1);
      if (!exceeds(shares[i], alpha)) continue;
      envelope.low[k] = std::fmin(envelope.low[k], curves[i][k]);
      envelope.high[k] = std::fmax(envelope.high[k], curves[i][k]);
    }
  }
  return envelope;
}

std::size_t simulations_needed(double alpha) { return static_cast<std::size_t>(steps_covering(1, alpha)) - 1; }

}  // namespace stipple
