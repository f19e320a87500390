#include "core/inference/nulls/independent_points.h"

namespace stipple {

IndependentPoints::IndependentPoints(const Window& window, std::size_t count, PlanarRecording recording,
                                     std::optional<Surface> trend)
    : window_(window),
      count_(count),
      recording_(std::move(recording)),
      domain_(window, recording_.fixed.empty() ? 0 : norm(recording_.cell())),
      trend_(std::move(trend)) {}

void IndependentPoints::deal_weights(std::vector<double> weights) {
  weights_ = std::move(weights);
  std::sort(weights_.begin(), weights_.end());
}

// A window made from rounded points holds whole cells of the grid, and its boundary only the fixed points. A given
// window cuts the cells.
bool IndependentPoints::admits(Vec2 drawn, Vec2 rounded) const {
  if (!recording_.grid) return domain_.observes(drawn);
  return window_.contains(rounded) &&
         (recording_.fixed.empty() ? domain_.observes(drawn) : !on_boundary(rounded, window_));
}

Sample IndependentPoints::draw(Random& random, Monitor& monitor) const {
  std::vector<Vec2> points = recording_.fixed;
  points.reserve(count_);
  for (std::size_t tries = 0; points.size() < count_; ++tries) {
    if (tries % 4096 == 0) monitor.check();
    const Vec2 drawn = domain_.draw(random);
    const Vec2 p = recording_.rounded(drawn);
    if (admits(drawn, p) && (!trend_ || random.uniform() * trend_->peak < trend_->at(p))) points.push_back(p);
  }
  std::vector<double> weights = weights_;
  random.shuffle(weights);
  return {{std::move(points), std::move(weights)}};
}

std::vector<double> mean_given(const std::vector<Vec2>& fixed, std::size_t count, const PairSummary& summary,
                               Monitor& monitor) {
  std::vector<double> values = summary.random_values();
  if (fixed.empty() || values.empty()) return values;

  // Pairs are of two uniform points, of two fixed ones, or of one of each. A lattice stands for the uniform partners.
  const Pattern lattice{lattice_in(summary.window(), std::clamp(30.0 * static_cast<double>(count), 6000.0, 24'000.0))};
  const std::vector<double> mixed = summary.curve({{fixed}, lattice}, monitor);
  const std::vector<double> among =
      fixed.size() > 1 ? summary.curve({{fixed}}, monitor) : std::vector(values.size(), 0.0);
  const auto h = static_cast<double>(fixed.size());
  const auto n = static_cast<double>(count);
  // The curves are per pair as the summary counts them: n(n − 1), or n².
  const auto pairs = [&](double points) { return points * (summary.settings().unbiased ? points - 1 : points); };
  for (std::size_t k = 0; k < values.size(); ++k)
    values[k] = ((n - h) * (n - h - 1) * values[k] + 2 * h * (n - h) * mixed[k] + pairs(h) * among[k]) / pairs(n);
  return values;
}

}  // namespace stipple
