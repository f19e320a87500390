#include "core/estimators/trend/reweighted.h"

#include <numeric>

#include "geometry/base/interpolation.h"

namespace stipple {

std::unique_ptr<Reweighted> Reweighted::of(const PairSummary& plain, const Trend* trend, bool global,
                                           const std::vector<Vec2>& observed, Monitor& monitor) {
  if (trend == nullptr) return nullptr;
  if (global) return std::make_unique<GloballyReweighted>(plain, *trend, observed, monitor);
  return std::make_unique<LocallyReweighted>(plain, *trend);
}

PairEstimate LocallyReweighted::estimate(const Sample& sample, Monitor& monitor) const {
  Sample weighted{{sample.first.points, trend_.at_points(sample.first.points, monitor)}};
  for (double& weight : weighted.first.weights) weight = 1 / weight;
  const PairSums sums = plain_.tally(weighted, {}, monitor);
  const double distinct = sums.first.total - (plain_.settings().unbiased ? sums.first.squares / sums.first.total : 0);
  return plain_.finish(sums, [&](double) { return distinct / plain_.window().area(); });
}

GloballyReweighted::GloballyReweighted(const PairSummary& plain, const Trend& trend, const std::vector<Vec2>& observed,
                                       Monitor& monitor)
    : Reweighted(plain, trend) {
  // An estimated trend is smooth at its bandwidth, and is needed for each simulation. A given one may be rough, but is
  // needed once.
  constexpr double kMostSteps = 32;
  constexpr double kLeastPlaces = 4096;
  constexpr double kMostPlaces = 65'536;
  const Window& window = plain.window();
  const Cover cover(window);
  const std::optional<double> sd = trend.bandwidth();
  const double reach = plain.settings().max_distance;
  const double thrift = trend.is_estimated() ? 4 : 1;
  const double steps = sd ? std::clamp(std::ceil(reach / (0.7 * *sd)), 3.0, kMostSteps) : kMostSteps / thrift;
  const double inside =
      sd ? std::clamp(16 * window.area() / square(*sd), kLeastPlaces, kMostPlaces) : kMostPlaces / thrift;
  const auto count = static_cast<std::size_t>(inside * cover.area() / window.area());
  step_ = reach / steps;

  // The directions turn by an angle that shares no rational relation with the lattice's golden one.
  constexpr double kTurn = std::numbers::sqrt2;
  PlacePairs at;
  std::vector<Vec2> directions;
  for (std::size_t i = 0; i < count; ++i) {
    if (const Vec2 p = cover.lattice_point(i, count); window.encloses(p)) {
      at.places.push_back(p);
      directions.push_back(heading(2 * kPi * kTurn * static_cast<double>(i)));
    }
  }
  for (int k = 0; k <= static_cast<int>(steps); ++k) {
    for (std::size_t i = 0; i < directions.size(); ++i) {
      const Vec2 end = at.places[i] + k * step_ * directions[i];
      if (!window.encloses(end)) continue;
      if (k > 0) at.places.push_back(end);
      at.pairs.emplace_back(i, k > 0 ? at.places.size() - 1 : i);
    }
    ends_.push_back(at.pairs.size());
  }
  products_ = trend.products_at(std::move(at), monitor);
  if (trend.is_estimated()) return;
  fixed_ = log_products(observed, monitor);
  products_ = {};
}

std::vector<double> GloballyReweighted::log_products(const std::vector<Vec2>& points, Monitor& monitor) const {
  const std::vector<double> products = products_(points, monitor);
  // Where the trend leaves next to no pairs to expect, the weight is capped as an edge weight is.
  const auto n = static_cast<double>(points.size());
  const double least = kLeastShare * square(n / plain_.window().area());
  std::vector<double> logs;
  std::size_t begin = 0;
  for (const std::size_t end : ends_) {
    const double mean = std::reduce(products.data() + begin, products.data() + end) / static_cast<double>(end - begin);
    // A distance at which no pair of places fits in the window takes the value before it.
    logs.push_back(end > begin ? std::log(std::max(mean, least) / (n * (n - 1))) : logs.back());
    begin = end;
  }
  return logs;
}

PairEstimate GloballyReweighted::estimate(const Sample& sample, Monitor& monitor) const {
  const std::vector<double> logs = fixed_.empty() ? log_products(sample.first.points, monitor) : fixed_;
  const PairSums sums = plain_.tally(sample, {}, monitor);
  const double pairs = square(sums.first.total) - (plain_.settings().unbiased ? sums.first.squares : 0);
  return plain_.finish(sums, [&](double r) { return pairs * std::exp(interpolate(logs, r / step_)); });
}

}  // namespace stipple
