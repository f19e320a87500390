#include "core/inference/nulls/plane_nulls.h"

#include "core/estimators/kernel/weight_sums.h"
#include "geometry/index/point_strips.h"

namespace stipple {
namespace {

/// Returns `count` different whole numbers below `total`, in rising order.
std::vector<double> distinct_picks(std::size_t count, double total, Random& random, const Monitor& monitor) {
  std::vector<double> picks;
  while (picks.size() < count) {
    monitor.check();
    const auto known = std::ssize(picks);
    for (const double place : random.sorted_uniforms(count - picks.size(), total))
      picks.push_back(std::min(std::floor(place), total - 1));
    std::inplace_merge(picks.begin(), picks.begin() + known, picks.end());
    picks.erase(std::unique(picks.begin(), picks.end()), picks.end());
  }
  return picks;
}

}  // namespace

Null<Sample> independent_points(const Window& window, const Pattern& pattern, const PlanarRecording& recording,
                                const std::optional<Surface>& trend, Monitor& monitor) {
  // A window made from rounded points holds whole cells of the grid, and its boundary only the fixed points. A given
  // window cuts the cells.
  const auto admits = [&window, is_given = recording.fixed.empty(), has_grid = recording.grid.has_value()](
                          Vec2 drawn, Vec2 rounded) {
    if (!has_grid) return window.encloses(drawn);
    return window.contains(rounded) && (is_given ? window.encloses(drawn) : !on_boundary(rounded, window));
  };
  const WindowDomain domain(window, recording.fixed.empty() ? 0 : norm(recording.cell()), &monitor);
  return {trend ? "random points that follow the trend" : kRandomPoints,
          [=, &window, count = pattern.size(), weights = shuffled(pattern.weights)](Random& random, Monitor& quiet) {
            std::vector<Vec2> points = recording.fixed;
            points.reserve(count);
            for (std::size_t tries = 0; points.size() < count; ++tries) {
              if (tries % 4096 == 0) quiet.check();
              const Vec2 drawn = domain.draw(random).at;
              const Vec2 p = recording.rounded(drawn);
              if (!admits(drawn, p)) continue;
              // The trend is that of where a point was, but must also have a value where it is recorded.
              if (!trend ||
                  (random.uniform() * trend->peak < trend->at(recording.grid && !window.contains(drawn) ? p : drawn) &&
                   (!recording.grid || trend->at(p) > 0)))
                points.push_back(p);
            }
            return Sample{{std::move(points), weights.draw(random, quiet)}};
          }};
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

  // The curves are per pair as the summary counts them: n(n − 1), or n².
  const auto h = static_cast<double>(fixed.size());
  const auto n = static_cast<double>(count);
  const auto pairs = [&](double points) { return points * (summary.settings().unbiased ? points - 1 : points); };
  for (std::size_t k = 0; k < values.size(); ++k)
    values[k] = ((n - h) * (n - h - 1) * values[k] + 2 * h * (n - h) * mixed[k] + pairs(h) * among[k]) / pairs(n);
  return values;
}

Null<Sample> random_labels(const Pattern& first, const Pattern& second) {
  std::array weights{first.weights, second.weights};
  for (std::vector<double>& own : weights) std::sort(own.begin(), own.end());
  const bool has_weights = !first.weights.empty() || !second.weights.empty();
  return relabelled<Sample>(first.points, second.points, !has_weights,
                            [weights](std::vector<Vec2> a, std::vector<Vec2> b) {
                              return Sample{{std::move(a), weights[0]}, Pattern{std::move(b), weights[1]}};
                            });
}

Null<Sample> random_cases(const Sample& sample) {
  assert(sample.second && !sample.first.weights.empty());
  const Pattern all = PointStrips(sample.pooled()).pattern();
  const double cases = std::reduce(sample.first.weights.begin(), sample.first.weights.end());
  const double total = std::reduce(all.weights.begin(), all.weights.end());
  const bool picks_controls = 2 * cases > total;
  return {"random labelling of the same individuals", [=](Random& random, Monitor& monitor) {
            const std::vector<double> picks = distinct_picks(
                static_cast<std::size_t>(picks_controls ? total - cases : cases), total, random, monitor);
            Pattern drawn = all;
            double passed = 0;
            std::size_t next = 0;
            for (double& weight : drawn.weights) {
              const std::size_t before = next;
              passed += weight;
              while (next < picks.size() && picks[next] < passed) ++next;
              const auto count = static_cast<double>(next - before);
              weight = picks_controls ? weight - count : count;
            }
            return Sample{std::move(drawn)};
          }};
}

Null<Sample> cases_by_population(const Sample& sample) {
  assert(sample.second && !sample.second->weights.empty());
  const Pattern people = PointStrips(*sample.second).pattern();
  return {"cases in proportion to the population",
          [people, cases = WeightSums(sample.first.size(), sample.first.weights).total](Random& random, Monitor&) {
            Pattern drawn{people.points, random.multinomial(cases, people.weights)};
            drawn.retain([&](std::size_t i) { return drawn.weights[i] > 0; });
            return Sample{std::move(drawn)};
          }};
}

}  // namespace stipple
