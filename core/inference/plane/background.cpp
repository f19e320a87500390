#include "core/inference/plane/background.h"

#include "core/estimators/kernel/weight_sums.h"
#include "geometry/index/point_strips.h"

namespace stipple {
namespace {

constexpr double kFewestPlaces = 65'536;

}  // namespace

Background::Background(const Window& window, const Sample& sample, std::optional<Surface> trend)
    : window_(window), trend_(std::move(trend)), count_(static_cast<double>(sample.first.size())) {
  const Pattern all = PointStrips(sample.pooled()).pattern();
  const WeightSums sums(all.size(), all.weights);
  dispersion_ = sums.squares / sums.total;
  intensity_ = sums.total / window.area() / mean_trend(window, 4 * kFewestPlaces);
  if (!sample.second) return;
  const double share = WeightSums(sample.first.size(), sample.first.weights).total / sums.total;
  dispersion_ = 1 - share;
  at_risk_.points = all.points;
  for (std::size_t i = 0; i < all.size(); ++i) at_risk_.weights.push_back(share * all.weight(i));
}

double Background::mean_trend(const Window& part, double places) const {
  if (!trend_) return 1;
  const std::vector<Vec2> lattice = lattice_in(part, places);
  double total = 0;
  for (const Vec2 p : lattice) total += std::fmax(trend_->at(p), 0);
  return total / static_cast<double>(lattice.size());
}

void Background::spread(double places, const std::function<void(Vec2, double)>& add) const {
  constexpr double kMostPlaces = 2e7;
  for (std::size_t i = 0; i < at_risk_.size(); ++i) add(at_risk_.points[i], at_risk_.weights[i]);
  if (at_risk_.size() > 0) return;
  // Far more places than points keep the lattice's own noise below theirs.
  const Cover cover(window_);
  const auto count = static_cast<std::size_t>(std::clamp(std::max(places, 8 * count_), kFewestPlaces, kMostPlaces) *
                                              cover.area() / window_.area());
  const double each = intensity_ * cover.area() / static_cast<double>(count);
  for (std::size_t i = 0; i < count; ++i) {
    if (const Vec2 p = cover.lattice_point(i, count); window_.encloses(p))
      add(p, each * (trend_ ? std::fmax(trend_->at(p), 0) : 1));
  }
}

double Background::expected_in(const Window& part) const {
  if (at_risk_.size() == 0) return intensity_ * part.area() * mean_trend(part, 4096);
  double total = 0;
  for (std::size_t i = 0; i < at_risk_.size(); ++i)
    total += part.contains(at_risk_.points[i]) ? at_risk_.weights[i] : 0;
  return total;
}

}  // namespace stipple
