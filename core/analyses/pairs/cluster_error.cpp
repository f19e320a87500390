#include "core/analyses/pairs/steps.h"
#include "core/analyses/shared/plot_null.h"
#include "core/analyses/shared/wording.h"
#include "core/estimators/pairs/curve_pool.h"
#include "core/inference/fit/cluster_fit.h"

namespace stipple::pairs {

PlanarRecording leave_out_repeats(Plot& plot, const Frame& frame, const Settings& settings, Monitor& monitor) {
  const PointStrips sorted(plot.sample.first);
  Pattern distinct = sorted.merged().pattern();
  PlanarRecording recording = recording_of(plot, frame, settings.mapped, sorted.size() - distinct.size());
  const double step = std::max(recording.cell().x, recording.cell().y);
  if (recording.coarse_step(sorted.size(), *plot.window) > 0 ||
      (recording.grid &&
       rounding_made_repeats(WindowDomain(*plot.window), positions_of(distinct.points), distinct.weights, step)))
    return recording;
  say_repeats_are_dropped(sorted.size() - distinct.size(), monitor);
  recording.grid.reset();
  plot.sample.first = {std::move(distinct.points)};
  return recording;
}

std::vector<double> cluster_deviation(const Plot& plot, const PairSummary& summary, const Data& data,
                                      const Settings& settings, Monitor& monitor) {
  constexpr std::size_t kPatterns = 199;
  constexpr std::size_t kFewestPoints = 5;
  const std::string where = settings.grouped() ? " in " + in_quotes(plot.name) : "";
  Plot distinct = plot;
  const PlanarRecording recording = leave_out_repeats(distinct, data.mapped.frame, settings, monitor);
  const auto pattern = ObservedPattern::in_window(plot.window, distinct.sample.first.points, recording);
  if (distinct.sample.first.size() < kFewestPoints || data.usual_distance <= 4 * pattern.rounding) {
    monitor.warning("sd_cluster is null{}: the points are too few, or too coarsely rounded, to fit a model to", where);
    return {};
  }

  const FittedModel fitted = ClusterFitter(pattern, data.usual_distance, false, monitor).fit(Process::Thomas);
  if (fitted.fit.bound == Bound::Wide || fitted.model.intensity * plot.window->area() < kFewClusters)
    monitor.warning("any clusters{} are too large or too few to measure well, so sd_cluster is only rough", where);
  const Model model =
      fitted.fit.bound == Bound::Weak ? Model{Process::Poisson, pattern.count() / plot.window->area()} : fitted.model;
  const Testing testing{.simulations = kPatterns, .seed = settings.testing.seed, .use = Random::Use::SecondEnvelope};
  CurvePool pool(summary.distances().size());
  for (const std::vector<double>&curve :
       simulate(pattern.patterns_of(model, monitor), testing, "cluster model", monitor,
                [&](const Positions& points, Monitor& quiet) { return summary.curve({{points_at(points)}}, quiet); }))
    pool.add(curve, 1);
  return pool.spread();
}

}  // namespace stipple::pairs
