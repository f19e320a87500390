#include "core/analyses/pairs/study.h"
#include "core/estimators/pairs/curve_pool.h"
#include "core/estimators/trend/kernel_trend.h"
#include "core/estimators/trend/reweighted.h"
#include "core/inference/nulls/independent_points.h"
#include "core/inference/nulls/random_labels.h"
#include "core/inference/nulls/random_shifts.h"

namespace stipple::pairs {
namespace {

Window::Rectangle sides_of(const Window& window) {
  if (const auto sides = window.rectangle()) return *sides;
  throw DataError("{} shift needs a rectangular window; use labels", kCrossNull);
}

std::unique_ptr<Null<Sample>> null_for(const Plot& plot, const Trend* trend, const Settings& settings, Monitor& monitor) {
  const Window& window = *plot.window;
  const std::vector<Vec2>& points = plot.sample.first.points;
  if (settings.shift) return std::make_unique<RandomShifts>(plot.sample, sides_of(window));
  if (settings.two_types()) return std::make_unique<RandomLabels>(plot.sample);
  if (trend != nullptr) return std::make_unique<IndependentPoints>(window, points.size(), trend->surface(points, monitor));
  return std::make_unique<IndependentPoints>(window, points.size());
}

std::unique_ptr<Trend> estimated_trend(const Plot& plot, double sd, const Settings& settings, Monitor& monitor) {
  const std::vector<Vec2>& points = plot.sample.first.points;
  auto trend = std::make_unique<KernelTrend>(*plot.window, sd,
                                             points.size() * (settings.testing ? settings.testing->simulations : 1));
  const std::vector<double> values = trend->at_points(points, monitor);
  if (const auto lone = static_cast<std::size_t>(std::count(values.begin(), values.end(), trend->least())); lone > 0) {
    monitor.say(10 * lone > points.size() ? Tone::Warning : Tone::Notice,
                fmt::format("{} with next to no neighbours at the trend's bandwidth: each counts as having one; a "
                            "larger {} avoids that",
                            counted(lone, "point"), kTrendBandwidth));
  }
  return trend;
}

Totals totals_of(const Plot& plot) {
  return {.points = plot.sample.first.size(),
          .others = plot.sample.second ? plot.sample.second->size() : 0,
          .area = plot.window->area(),
          .perimeter = plot.window->perimeter()};
}

}  // namespace

void Totals::operator+=(const Totals& other) {
  points += other.points;
  others += other.others;
  repeats += other.repeats;
  capped += other.capped;
  area += other.area;
  perimeter += other.perimeter;
}

Curve examine(const Plot& plot, const PairSummary& summary, const Data& data, const Settings& settings, Monitor& monitor) {
  const auto index = static_cast<std::size_t>(&plot - data.mapped.plots.data());
  Curve curve{.plot = &plot, .totals = totals_of(plot), .reference = summary.random_values(),
              .trend_bandwidth = data.trend_bandwidths[index]};
  const auto estimated = curve.trend_bandwidth > 0 ? estimated_trend(plot, curve.trend_bandwidth, settings, monitor) : nullptr;
  const Trend* trend = estimated ? estimated.get() : data.given_trends[index].get();
  std::optional<LocallyReweighted> reweighted;
  if (trend != nullptr) reweighted.emplace(summary, *trend);

  PairEstimate observed = reweighted ? reweighted->estimate(plot.sample, monitor) : summary.estimate(plot.sample, monitor);
  curve.values = std::move(observed.values);
  curve.totals.repeats = observed.repeats;
  curve.totals.capped = observed.capped;
  if (!reweighted) curve.lambda2 = observed.lambda2;
  if (!settings.testing) return curve;

  Testing testing = *settings.testing;
  testing.first_stream = std::uint64_t{index} << 32;
  const auto null = null_for(plot, trend, settings, monitor);
  curve.null_name = null->name();
  const Summary<Sample>& tested = reweighted ? static_cast<const Summary<Sample>&>(*reweighted) : summary;
  curve.simulated = simulate_curves(*null, tested, curve.values, testing, monitor);
  curve.envelope = global_envelope(curve.simulated, testing.alpha);
  return curve;
}

std::vector<Curve> compute(const Data& data, const Settings& settings, const std::function<Curve(const Plot&)>& of_plot,
                           Monitor& monitor) {
  if (!settings.grouped()) return {of_plot(data.mapped.plots[0])};

  // The observed curves are pooled, and so are those of each simulation.
  std::vector<CurvePool> pools(settings.testing ? settings.testing->simulations + 1 : 1, CurvePool(data.pairs.steps));
  std::vector<Curve> curves;
  Curve pooled;
  for (const Plot& plot : data.mapped.plots) {
    monitor.check();
    const bool has_pairs = pairs_in(plot) > 0;
    Curve& curve = curves.emplace_back(has_pairs ? of_plot(plot) : Curve{&plot, totals_of(plot)});
    pooled.totals += curve.totals;
    if (!has_pairs) continue;
    // A plot counts in proportion to the close pairs that it is expected to hold.
    for (std::size_t i = 0; i < pools.size(); ++i)
      pools[i].add(i == 0 ? curve.values : curve.simulated[i], pairs_in(plot) / plot.window->area());
    curve.simulated = Curves();
    pooled.null_name = curve.null_name;
    if (data.pairs.correction != Correction::None) pooled.reference = curve.reference;
  }
  pooled.values = pools[0].mean();
  pooled.between = pools[0].spread();
  if (settings.testing) {
    Curves means(pools.size());
    std::transform(pools.begin(), pools.end(), means.begin(), [](const CurvePool& pool) { return pool.mean(); });
    pooled.envelope = global_envelope(means, settings.testing->alpha);
  }
  curves.push_back(std::move(pooled));
  return curves;
}

}  // namespace stipple::pairs
