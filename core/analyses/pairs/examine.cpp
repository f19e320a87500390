#include "core/analyses/pairs/study.h"
#include "core/estimators/pairs/k_function.h"
#include "core/estimators/trend/kernel_trend.h"
#include "core/estimators/trend/reweighted.h"
#include "core/inference/nulls/independent_points.h"
#include "core/inference/nulls/random_labels.h"
#include "core/inference/nulls/random_shifts.h"
#include "core/inference/plane/pair_check.h"

namespace stipple::pairs {
namespace {

Window::Rectangle sides_of(const Window& window) {
  if (const auto sides = window.rectangle()) return *sides;
  throw DataError("{} shift needs a rectangular window; use labels", kCrossNull);
}

std::unique_ptr<Null<Sample>> null_for(const Plot& plot, const PlanarDesign& design, const Trend* trend,
                                       const Settings& settings, Monitor& monitor) {
  const Window& window = *plot.window;
  const std::vector<Vec2>& points = plot.sample.first.points;
  if (settings.shift) return std::make_unique<RandomShifts>(plot.sample, sides_of(window));
  if (settings.two_types()) return std::make_unique<RandomLabels>(plot.sample);
  if (trend != nullptr)
    return std::make_unique<IndependentPoints>(window, points.size(), design, trend->surface(points, monitor));
  return std::make_unique<IndependentPoints>(window, points.size(), design);
}

/// Null without a trend.
std::unique_ptr<Reweighted> allowing_for(const Trend* trend, const PairSummary& summary, const Plot& plot,
                                         const Settings& settings, Monitor& monitor) {
  if (trend == nullptr) return nullptr;
  if (settings.global) return std::make_unique<GloballyReweighted>(summary, *trend, plot.sample.first.points, monitor);
  return std::make_unique<LocallyReweighted>(summary, *trend);
}

const Summary<Sample>& either(const std::unique_ptr<Reweighted>& reweighted, const Summary<Sample>& plain) {
  return reweighted ? *reweighted : plain;
}

void add_local_weights(const Trend& trend, const KernelTrend* estimated, const Plot& plot, Totals& totals,
                       Monitor& monitor) {
  std::vector<double> weights = trend.at_points(plot.sample.first.points, monitor);
  if (estimated != nullptr)
    totals.lone = static_cast<std::size_t>(std::count(weights.begin(), weights.end(), estimated->least()));
  for (double& weight : weights) weight = 1 / weight;
  const WeightSums sums(weights.size(), weights);
  totals.effective = square(sums.total) / sums.squares;
}

/// Under random labels, the cross-type function has the mean of the function of all points together.
std::vector<double> mean_under_labels(const Plot& plot, const PairSummary& summary, Monitor& monitor) {
  Sample all{plot.sample.first};
  all.first.points.insert(all.first.points.end(), plot.sample.second->points.begin(), plot.sample.second->points.end());
  const auto n = static_cast<double>(all.first.size());
  return scaled(summary.curve(all, monitor), summary.settings().unbiased ? 1 : n / (n - 1));
}

}  // namespace

Curve examine(const Plot& plot, const PairSummary& summary, const Data& data, const Settings& settings,
              Monitor& monitor) {
  const auto index = static_cast<std::size_t>(&plot - data.mapped.plots.data());
  const Window& window = *plot.window;
  const std::vector<Vec2>& points = plot.sample.first.points;
  Curve curve{.plot = &plot, .totals = Totals::of(plot), .trend_bandwidth = data.trend_bandwidths[index]};

  // The estimate.
  std::optional<KernelTrend> estimated;
  if (curve.trend_bandwidth > 0) {
    const std::size_t places = settings.global ? std::max<std::size_t>(points.size(), 20'000) : points.size();
    estimated.emplace(window, curve.trend_bandwidth, places * (data.testing ? data.testing->simulations : 1));
  }
  const Trend* trend = estimated ? &*estimated : data.given_trends[index].get();
  const auto reweighted = allowing_for(trend, summary, plot, settings, monitor);
  PairEstimate observed =
      reweighted ? reweighted->estimate(plot.sample, monitor) : summary.estimate(plot.sample, monitor);
  curve.values = std::move(observed.values);
  curve.totals.repeats = observed.repeats;
  curve.totals.capped = observed.capped;
  if (!reweighted) curve.lambda2 = observed.lambda2;
  if (reweighted && !settings.global)
    add_local_weights(*trend, estimated ? &*estimated : nullptr, plot, curve.totals, monitor);

  // What chance would give, without simulations.
  const PlanarDesign design =
      settings.two_types()
          ? PlanarDesign{}
          : PlanarDesign::of(points, window, settings.mapped.origin != WindowOrigin::Given, observed.repeats);
  curve.rounding = design.coarse_step(points.size(), window);
  if (!settings.testing) {
    Muted quiet(&monitor);
    curve.reference = settings.two_types() ? mean_under_labels(plot, summary, monitor)
                      : trend != nullptr   ? summary.random_values()
                                           : mean_given(design.fixed, points.size(), summary, quiet);
  }
  if (!data.ladder.empty())
    curve.counts = count_pairs(PointStrips(plot.sample.first), window, design, data.ladder, monitor);
  const auto null = null_for(plot, design, trend, settings, monitor);
  curve.null_name = null->name();
  if (!data.testing) return curve;

  // The test: of the curve itself if it was asked for, else a quick one of K.
  Testing testing = *data.testing;
  testing.first_stream = std::uint64_t{index} << 32;
  if (settings.testing) {
    curve.simulated = simulate_curves(*null, either(reweighted, summary), curve.values, testing, monitor);
  } else {
    const KFunction k(window, data.tested, monitor);
    const auto reweighted_k = allowing_for(trend, k, plot, settings, monitor);
    const Summary<Sample>& quick = either(reweighted_k, k);
    curve.simulated = simulate_curves(*null, quick, quick.curve(plot.sample, monitor), testing, monitor);
  }
  return curve;
}

}  // namespace stipple::pairs
