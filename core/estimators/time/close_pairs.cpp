#include "core/estimators/time/close_pairs.h"

#include <array>

namespace stipple {

std::optional<ClosePairs> ClosePairs::of(const Domain& domain, const Positions& positions,
                                         std::vector<double> distances, double tolerance, Periods lags,
                                         const Monitor& monitor) {
  assert(!distances.empty() && !lags.empty());
  constexpr std::size_t kMostPairs = 100'000'000;
  ClosePairs pairs;
  pairs.lags_ = std::move(lags);
  pairs.bands_.resize(distances.size());
  for (double& distance : distances) distance += tolerance;
  std::size_t count = 0;
  const bool is_whole =
      domain.for_pairs_while(positions, distances.back(), [&](std::size_t i, std::size_t j, double distance) {
        if (++count % 4096 == 0) monitor.check();
        const auto band = std::lower_bound(distances.begin(), distances.end() - 1, distance) - distances.begin();
        pairs.bands_[static_cast<std::size_t>(band)].emplace_back(i, j);
        return count <= kMostPairs;
      });
  return is_whole ? std::optional(std::move(pairs)) : std::nullopt;
}

template <class Time>
std::vector<std::vector<double>> ClosePairs::counts_in(std::span<const Periods> sets, const Monitor& monitor) const {
  using Lanes = std::array<Time, kLanes>;
  std::vector<Lanes> times(sets[0].size());
  for (std::size_t lane = 0; lane < sets.size(); ++lane) {
    for (std::size_t i = 0; i < times.size(); ++i) times[i][lane] = static_cast<Time>(sets[lane][i]);
  }

  constexpr std::size_t kAtOnce = 512;
  std::vector<Lanes> gaps(kAtOnce);
  std::vector tables(sets.size(), std::vector<double>(bands_.size() * lags_.size()));
  for (std::size_t band = 0; band < bands_.size(); ++band) {
    for (std::span pairs(bands_[band]); !pairs.empty(); pairs = pairs.subspan(std::min(kAtOnce, pairs.size()))) {
      monitor.check();
      const std::size_t count = std::min(kAtOnce, pairs.size());
      for (std::size_t k = 0; k < count; ++k) {
        const Lanes a = times[pairs[k].first];
        const Lanes b = times[pairs[k].second];
#pragma GCC unroll 1
        for (std::size_t lane = 0; lane < kLanes; ++lane)
          gaps[k][lane] = static_cast<Time>(std::max(a[lane], b[lane]) - std::min(a[lane], b[lane]));
      }
      Lanes shorter{};
      for (std::size_t l = 0; l < lags_.size(); ++l) {
        const auto lag = static_cast<Time>(std::min<std::int32_t>(lags_[l], std::numeric_limits<Time>::max()));
        Lanes within{};
        for (std::size_t k = 0; k < count; ++k) {
#pragma GCC unroll 1
          for (std::size_t lane = 0; lane < kLanes; ++lane)
            within[lane] = static_cast<Time>(within[lane] + (gaps[k][lane] <= lag ? 1 : 0));
        }
        for (std::size_t lane = 0; lane < sets.size(); ++lane)
          tables[lane][band * lags_.size() + l] += within[lane] - shorter[lane];
        shorter = within;
      }
    }
  }
  return tables;
}

std::vector<std::vector<double>> ClosePairs::counts(std::span<const Periods> sets, const Monitor& monitor) const {
  assert(!sets.empty() && sets.size() <= kLanes);
  return *std::max_element(sets[0].begin(), sets[0].end()) <= INT16_MAX ? counts_in<std::int16_t>(sets, monitor)
                                                                        : counts_in<std::int32_t>(sets, monitor);
}

std::vector<double> ClosePairs::expected(Periods periods) const {
  std::sort(periods.begin(), periods.end());
  const auto n = static_cast<double>(periods.size());
  std::vector<double> table(bands_.size() * lags_.size());
  double shorter = 0;
  for (std::size_t l = 0; l < lags_.size(); ++l) {
    double within = 0;
    for (std::size_t i = 0, first = 0; i < periods.size(); ++i) {
      while (periods[i] - periods[first] > lags_[l]) ++first;
      within += static_cast<double>(i - first);
    }
    for (std::size_t band = 0; band < bands_.size(); ++band)
      table[band * lags_.size() + l] =
          static_cast<double>(bands_[band].size()) * (within - shorter) / (n * (n - 1) / 2);
    shorter = within;
  }
  return table;
}

}  // namespace stipple
