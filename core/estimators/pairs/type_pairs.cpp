#include "core/estimators/pairs/type_pairs.h"

#include <array>
#include <numeric>

namespace stipple {
namespace {

constexpr std::size_t kLanes = TypePairs::kLanes;
using LaneLabels = std::array<std::uint8_t, kLanes>;

/// Weights are summed as whole multiples of this, since memory takes whole numbers far more quickly.
constexpr double kGrain = 0x1p-30;

struct HeldPair {
  std::uint32_t first;
  std::uint32_t second;
  std::uint64_t grains;
};

/// `sums` has a value for each first type, each second type and each lane, in that order, and a Cell can index them
/// all. The cells of several pairs are found first, in a loop that compilers turn into SIMD.
template <class Cell>
void add_to_lanes(std::span<const HeldPair> pairs, const LaneLabels* labels, std::uint16_t types, std::uint64_t* sums) {
  constexpr std::size_t kAtOnce = 32;
  std::array<std::array<Cell, kLanes>, kAtOnce> cells;  // NOLINT(*-member-init): written before it is read
  for (; !pairs.empty(); pairs = pairs.subspan(std::min(kAtOnce, pairs.size()))) {
    const std::size_t count = std::min(kAtOnce, pairs.size());
    for (std::size_t k = 0; k < count; ++k) {
      const LaneLabels& a = labels[pairs[k].first];
      const LaneLabels& b = labels[pairs[k].second];
#pragma GCC unroll 1
      for (std::size_t lane = 0; lane < kLanes; ++lane)
        cells[k][lane] = static_cast<Cell>(static_cast<std::uint16_t>(a[lane] * types + b[lane]) * Cell{kLanes});
    }
    for (std::size_t k = 0; k < count; ++k) {
      const std::uint64_t grains = pairs[k].grains;
#pragma GCC unroll 16
      for (std::size_t lane = 0; lane < kLanes; ++lane) (sums + lane)[cells[k][lane]] += grains;
    }
  }
}

}  // namespace

TypePairs::TypePairs(const Window& window, const PairSettings& settings, std::size_t types, Monitor& monitor)
    : window_(window),
      settings_(settings),
      table_{types, settings.steps},
      tolerance_(window.bounds().rounding() + kNoise * settings.max_distance),
      reach_(settings.max_distance + tolerance_),
      per_distance_(static_cast<double>(settings.steps) / settings.max_distance) {
  assert(types > 0 && types <= UINT8_MAX && settings.steps > 0 && settings.max_distance > 0);
  const bool translation = settings.correction == Correction::Translation;
  if (translation || settings.correction == Correction::Ohser)
    covariance_ = fast_covariance(window, reach_, translation, monitor);
}

std::size_t TypePairs::step_of(double distance) const {
  return std::min(static_cast<std::size_t>(static_cast<int>(std::max(0.0, distance - tolerance_) * per_distance_)),
                  table_.steps - 1);
}

void TypePairs::accumulate(std::vector<double>& sums) const {
  for (double* row = sums.data(); row < sums.data() + sums.size(); row += table_.steps)
    std::partial_sum(row, row + table_.steps, row);
}

TypePairs::Sums TypePairs::within(const PointStrips& points, std::size_t count,
                                  const std::function<TypeLabels(std::size_t)>& labels_of,
                                  const Monitor& monitor) const {
  const std::size_t bundles = (count + kLanes - 1) / kLanes;
  std::vector<LaneLabels> labels(bundles * points.size());
  for (std::size_t k = 0; k < count; ++k) {
    monitor.check();
    const TypeLabels own = labels_of(k);
    for (std::size_t i = 0; i < own.size(); ++i) labels[k / kLanes * points.size() + i][k % kLanes] = own[i];
  }

  const auto [types, steps] = table_;
  const std::size_t per_step = types * types * kLanes;
  std::vector<std::uint64_t> sums(bundles * steps * per_step);
  const auto add = per_step <= UINT16_MAX ? add_to_lanes<std::uint16_t> : add_to_lanes<std::uint32_t>;
  std::vector<std::vector<HeldPair>> held(steps);
  std::size_t waiting = 0;
  const auto flush = [&] {
    for (std::size_t bundle = 0; bundle < bundles; ++bundle) {
      for (std::size_t step = 0; step < held.size(); ++step)
        add(held[step], &labels[bundle * points.size()], static_cast<std::uint16_t>(table_.types),
            &sums[(bundle * held.size() + step) * per_step]);
    }
    for (std::vector<HeldPair>& some : held) some.clear();
    waiting = 0;
  };
  const auto take = [&](const PairList& pairs) {
    for (std::size_t k = 0; k < pairs.first.size(); ++k) {
      const auto grains = static_cast<std::int64_t>((pairs.weights != nullptr ? pairs.weights[k] : 1) / kGrain);
      held[step_of(pairs.distances[k])].push_back(
          {pairs.first[k], pairs.second[k], static_cast<std::uint64_t>(grains)});
    }
    waiting += pairs.first.size();
    if (waiting > 24'000) flush();
  };
  Sums out{std::vector(count, std::vector<double>(table_.size())),
           list_pairs(search(), points, nullptr, take, monitor)};
  flush();

  for (std::size_t k = 0; k < count; ++k) {
    const std::uint64_t* sum = &sums[k / kLanes * steps * per_step + k % kLanes];
    for (std::size_t step = 0; step < steps; ++step) {
      for (std::size_t a = 0; a < types; ++a) {
        for (std::size_t b = 0; b < types; ++b)
          out.tables[k][TypeTable::row_of(a, b) * steps + step] +=
              kGrain * static_cast<double>(sum[((step * types + a) * types + b) * kLanes]);
      }
    }
    accumulate(out.tables[k]);
  }
  return out;
}

std::vector<double> TypePairs::across(const Sample& sample, const TypeLabels& labels, const Monitor& monitor) const {
  const PointStrips first = sorted(sample.first);
  const PointStrips second = sorted(sample.second.value());
  const TypeLabels of_first = picked(labels, first.rows());
  const TypeLabels of_second = picked(labels, second.rows());
  std::vector<double> sums(table_.size());
  const auto take = [&](const PairList& pairs) {
    for (std::size_t k = 0; k < pairs.first.size(); ++k) {
      const std::size_t a = of_first[pairs.first[k]];
      const std::size_t b = of_second[pairs.second[k]];
      if (a < b)
        sums[TypeTable::row_of(a, b) * table_.steps + step_of(pairs.distances[k])] +=
            pairs.weights != nullptr ? pairs.weights[k] : 1;
    }
  };
  list_pairs(search(), first, &second, take, monitor);
  accumulate(sums);
  return sums;
}

}  // namespace stipple
