#include "core/inference/plane/background.h"

#include "geometry/base/numbers.h"
#include "geometry/index/neighbours.h"

namespace stipple {
namespace {

constexpr double kFewestPlaces = 65'536;

}  // namespace

Background::Background(const Window& window, const Sample& sample, std::optional<Surface> trend, AtRisk second,
                       const std::optional<Rounding>& grid)
    : window_(window), trend_(std::move(trend)), grid_(grid), count_(static_cast<double>(sample.first.size())) {
  // Sorted weights have one sum in any order of the rows.
  std::vector<double> weights = sample.first.weights;
  std::sort(weights.begin(), weights.end());
  sums_ = WeightSums(sample.first.size(), weights);
  intensity_ = sums_.total / window.area() / mean_density(window, 4 * kFewestPlaces);
  if (!sample.second) return;

  PointStrips& all =
      at_risk_.emplace(PointStrips(second == AtRisk::Controls ? sample.pooled() : *sample.second).merged());
  weights = all.weighted() ? all.pattern().weights : std::vector(all.size(), 1.0);
  const double share = sums_.total / WeightSums(0, weights).total;
  all.set_weights(scaled(weights, share));
  if (second == AtRisk::Controls) share_ = share;
}

double Background::dispersion(const WeightSums& events, double level) const {
  if (!at_risk_) return events.squares / events.total;
  // Where nearly all are cases, the few controls must not count for much.
  return std::max(1 - share_ * level, std::min(0.05, 1 - share_));
}

double Background::density(Vec2 p) const {
  const Vec2 node = grid_ ? grid_->recorded(p) : p;
  if (grid_ && !(window_.contains(node) && (!trend_ || trend_->at(node) > 0))) return 0;
  return trend_ ? std::fmax(trend_->at(p), 0) : 1;
}

double Background::mean_density(const Window& part, double places) const {
  if (!trend_ && !grid_) return 1;
  const std::vector<Vec2> lattice = lattice_in(part, places);
  double total = 0;
  for (const Vec2 p : lattice) total += density(p);
  return total / static_cast<double>(lattice.size());
}

void Background::spread(double places, const std::function<void(Vec2, double)>& add) const {
  constexpr double kMostPlaces = 2e7;
  for (std::size_t i = 0; at_risk_ && i < at_risk_->size(); ++i) add(at_risk_->point(i), at_risk_->weight(i));
  if (at_risk_) return;
  // Far more places than points keep the lattice's own noise below theirs.
  const Cover cover(window_);
  const auto count = static_cast<std::size_t>(std::clamp(std::max(places, 8 * count_), kFewestPlaces, kMostPlaces) *
                                              cover.area() / window_.area());
  const double each = intensity_ * cover.area() / static_cast<double>(count);
  for (std::size_t i = 0; i < count; ++i) {
    if (const Vec2 p = cover.lattice_point(i, count); window_.encloses(p))
      add(grid_ ? grid_->recorded(p) : p, each * density(p));
  }
}

double Background::expected_in(const Window& part) const {
  if (!at_risk_) return intensity_ * part.area() * mean_density(part, 4096);
  double total = 0;
  at_risk_->visit(part.bounds().grown(part.slack()), [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) total += part.contains(at_risk_->point(i)) ? at_risk_->weight(i) : 0;
  });
  return total;
}

bool Background::expects_one_within(double radius) const {
  if (!at_risk_) return kPi * square(radius) * count_ * intensity_ / sums_.total * (trend_ ? trend_->peak : 1) >= 1;
  constexpr std::size_t kSample = 2000;
  for (std::size_t k = 0; k < at_risk_->size(); k += at_risk_->size() / kSample + 1) {
    const Vec2 p = at_risk_->point(k);
    double total = 0;
    at_risk_->visit(Box{p, p}.grown(radius), [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i)
        total += norm(at_risk_->point(i) - p) <= radius ? at_risk_->weight(i) : 0;
    });
    if (total >= 1) return true;
  }
  return false;
}

double Background::resolution() const {
  return at_risk_ && at_risk_->size() > 1 ? median(nearest_distances(*at_risk_)) : 0;
}

}  // namespace stipple
