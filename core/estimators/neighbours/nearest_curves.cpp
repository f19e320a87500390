#include "core/estimators/neighbours/nearest_curves.h"

#include <numeric>

#include "geometry/base/numbers.h"
#include "geometry/base/parallel.h"
#include "geometry/plane/cover.h"

namespace stipple {
namespace {

template <class Measure>
std::vector<double> for_each_place(std::size_t count, const Monitor& monitor, const Measure& measure) {
  std::vector<double> values(count);
  parallel_ranges(count, 8192, [&](std::size_t begin, std::size_t end) {
    monitor.check();
    for (std::size_t i = begin; i < end; ++i) values[i] = measure(i);
  });
  return values;
}

double edge_within(const Window& window, Vec2 p, double limit) {
  const auto edge = window.index().nearest(p, limit);
  return edge ? edge->distance : kInfinity;
}

}  // namespace

// Between two censorings the product telescopes, so only those are sorted, and the other distances are just counted.
std::vector<double> kaplan_meier(std::span<const double> distances, std::span<const double> edges,
                                 const std::vector<double>& r, double tolerance) {
  const auto step_of = [&, per_step = 1 / r[0]](double d) {
    return static_cast<std::size_t>(
        std::clamp(std::ceil((d - tolerance) * per_step) - 1, 0.0, static_cast<double>(r.size())));
  };
  const auto is_censored = [&](std::size_t i) { return edges[i] + tolerance < distances[i]; };
  std::vector<double> censored;
  for (std::size_t i = 0; i < distances.size(); ++i) {
    if (is_censored(i)) censored.push_back(edges[i]);
  }
  std::sort(censored.begin(), censored.end());
  std::vector<std::size_t> firsts(r.size() + 2);
  for (const double edge : censored) ++firsts[step_of(edge) + 1];
  std::partial_sum(firsts.begin(), firsts.end(), firsts.begin());

  // A slot ends with a censoring or with a step.
  std::vector<double> seen(r.size() + censored.size());
  for (std::size_t i = 0; i < distances.size(); ++i) {
    const std::size_t step = step_of(distances[i]);
    if (is_censored(i) || step == r.size()) continue;
    const double* after =
        std::lower_bound(censored.data() + firsts[step], censored.data() + firsts[step + 1], distances[i] - tolerance);
    ++seen[step + static_cast<std::size_t>(after - censored.data())];
  }
  std::vector<double> values;
  double left = 1;
  auto at_risk = static_cast<double>(distances.size());
  for (std::size_t step = 0; step < r.size(); ++step) {
    for (std::size_t k = firsts[step]; k <= firsts[step + 1]; ++k) {
      if (seen[step + k] > 0) left *= 1 - seen[step + k] / at_risk;
      at_risk -= seen[step + k] + (k < firsts[step + 1] ? 1 : 0);
    }
    values.push_back(1 - left);
  }
  return values;
}

std::vector<double> nearest_among(const PointStrips& points, const PointStrips& targets, Monitor& monitor) {
  return for_each_place(points.size(), monitor, [&](std::size_t i) {
    return targets.nearest(points.point(i), kInfinity, &points == &targets ? i : SIZE_MAX);
  });
}

double NearestCurves::depth_of(const Window& window) {
  double depth = 0;
  for (const Vec2 p : lattice_in(window, 2000)) {
    if (!window.index().nearest(p, depth)) depth = edge_within(window, p, kInfinity);
  }
  return depth;
}

NearestCurves::NearestCurves(const Window& window, double max_distance, std::size_t steps, double places)
    : window_(window),
      distances_(even_steps(max_distance, steps)),
      depth_(depth_of(window)),
      places_(PointStrips(Pattern{lattice_in(window, places)}).pattern().points),
      edges_(for_each_place(places_.size(), Monitor(),
                            [&](std::size_t i) { return edge_within(window, places_[i], max_distance); })) {}

NearestCurves::Estimate NearestCurves::estimate(const Sample& sample, Monitor& monitor) const {
  const double tolerance = window_.bounds().rounding() + kNoise * distances_.back();
  const double reach = distances_.back() + tolerance;
  const PointStrips points(sample.first);
  const std::optional<PointStrips> others = sample.second ? std::optional(PointStrips(*sample.second)) : std::nullopt;
  const PointStrips& targets = others ? *others : points;

  const std::vector<double> nearest = nearest_among(points, targets, monitor);
  const std::vector<double> edges = for_each_place(points.size(), monitor, [&](std::size_t i) {
    return edge_within(window_, points.point(i), std::min(nearest[i], reach));
  });
  const std::vector<double> empty =
      for_each_place(places_.size(), monitor, [&](std::size_t i) { return targets.nearest(places_[i], reach); });

  std::vector<double> g = kaplan_meier(nearest, edges, distances_, tolerance);
  std::vector<double> f = kaplan_meier(empty, edges_, distances_, tolerance);
  std::vector<double> j(g.size());
  for (std::size_t k = 0; k < distances_.size(); ++k) {
    if (exceeds(distances_[k], depth_)) g[k] = f[k] = kNull;
    j[k] = (1 - g[k]) / std::max(1 - f[k], kLeastEmpty);
  }
  return {{{"G", std::move(g)}, {"F", std::move(f), -1}, {"J", std::move(j), -1}},
          std::accumulate(nearest.begin(), nearest.end(), 0.0) / static_cast<double>(nearest.size())};
}

}  // namespace stipple
