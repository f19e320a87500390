#include "core/analyses/pairs/steps.h"
#include "core/analyses/shared/plot_null.h"
#include "core/estimators/pairs/k_function.h"
#include "core/estimators/trend/reweighted.h"
#include "core/inference/nulls/shifts.h"
#include "core/inference/plane/pair_check.h"

namespace stipple::pairs {
namespace {

const SingleCurve<Sample>& either(const std::unique_ptr<Reweighted>& reweighted, const SingleCurve<Sample>& plain) {
  return reweighted ? *reweighted : plain;
}

void add_local_weights(const Trend& trend, const Plot& plot, Totals& totals, Monitor& monitor) {
  std::vector<double> weights = trend.at_points(plot.sample.first.points, monitor);
  totals.lone = static_cast<std::size_t>(std::count(weights.begin(), weights.end(), trend.least()));
  for (double& weight : weights) weight = 1 / weight;
  const WeightSums sums(weights.size(), weights);
  totals.effective = square(sums.total) / sums.squares;
}

/// Under random labels, the cross-type function has the mean of the function of all points together.
std::vector<double> mean_under_labels(const Plot& plot, const PairSummary& summary, Monitor& monitor) {
  const Sample all{{plot.sample.pooled().points}};
  const auto n = static_cast<double>(all.first.size());
  return scaled(summary.curve(all, monitor), summary.settings().unbiased ? 1 : n / (n - 1));
}

}  // namespace

PlotCurve examine(const Plot& plot, const PairSummary& summary, const SummaryFor& summary_for, const Data& data,
                  const Settings& settings, Monitor& monitor) {
  const auto index = static_cast<std::size_t>(&plot - data.mapped.plots.data());
  const Window& window = *plot.window;
  const std::vector<Vec2>& points = plot.sample.first.points;
  PlotCurve curve{.plot = &plot, .totals = Totals::of(plot)};

  // The estimate.
  const Trend* trend = data.trends[index].get();
  if (trend != nullptr) curve.trend_bandwidth = trend->bandwidth().value_or(kNull);
  const auto reweighted = Reweighted::of(summary, trend, settings.global, points, monitor);
  PairEstimate observed =
      reweighted ? reweighted->estimate(plot.sample, monitor) : summary.estimate(plot.sample, monitor);
  curve.values = std::move(observed.values);
  curve.totals.repeats = observed.repeats;
  curve.totals.capped = observed.capped;
  if (!reweighted) curve.lambda2 = observed.lambda2;
  if (reweighted && !settings.global) add_local_weights(*trend, plot, curve.totals, monitor);

  // What chance would give, without simulations.
  const PlanarRecording recording = recording_of(plot, data.mapped.frame, settings.mapped, observed.repeats);
  curve.rounding = recording.coarse_step(points.size(), window);
  if (!settings.testing) {
    Muted quiet(&monitor);
    curve.reference = settings.two_types() ? mean_under_labels(plot, summary, monitor)
                      : trend != nullptr   ? summary.random_values()
                                           : mean_given(recording.fixed, points.size(), summary, quiet);
  }
  if (!data.ladder.empty())
    curve.counts = count_pairs(PointStrips(plot.sample.first), window, recording, data.ladder, monitor);
  Testing testing = data.testing;
  testing.first_stream = std::uint64_t{index} << 32;
  if (settings.shift) {
    const Null<Shifted> shifts = random_shifts(window, plot.sample);
    const auto curves_of = [&](const Shifted& one, Monitor& quiet) {
      return ShiftedCurves{!one.has_pairs() ? Curves{}
                           : one.overlap    ? summary_for(*one.overlap, quiet)->curves(one.sample, quiet)
                                            : summary.curves(one.sample, quiet),
                           one.share};
    };
    curve.evidence.null_name = shifts.name;
    curve.simulated = with_equal_variance({{summary.name(), curve.values}},
                                          simulate(shifts, testing, "simulations", monitor, curves_of));
    return curve;
  }
  const auto null = null_for(plot, recording, trend, monitor);
  curve.evidence.null_name = null.name;
  if (!testing) return curve;

  // The test: of the curve itself if it was asked for, else a quick one of K.
  if (settings.testing) {
    curve.simulated =
        simulate_curves(null, either(reweighted, summary), {{summary.name(), curve.values}}, testing, monitor);
  } else {
    const KFunction k(window, data.tested, monitor);
    // Global weights from a fixed trend are the same for every pattern, and change no rank.
    const bool matters = trend != nullptr && (!settings.global || trend->is_estimated());
    const auto reweighted_k = Reweighted::of(k, matters ? trend : nullptr, settings.global, points, monitor);
    const SingleCurve<Sample>& quick = either(reweighted_k, k);
    curve.simulated = simulate_curves(null, quick, quick.curves(plot.sample, monitor), testing, monitor);
  }
  return curve;
}

}  // namespace stipple::pairs
