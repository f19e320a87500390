#include "core/analyses/pairs/steps.h"
#include "core/analyses/shared/plane_nulls.h"
#include "core/analyses/shared/wording.h"
#include "core/estimators/pairs/curve_pool.h"
#include "core/inference/fit/cluster_fit.h"
#include "core/inference/fit/plane_site.h"
#include "core/io/text/text.h"

namespace stipple::pairs {

PlanarRecording leave_out_repeats(Plot& plot, const Settings& settings, Monitor& monitor) {
  const PointStrips sorted(plot.sample.first);
  const PointStrips distinct = sorted.merged();
  PlanarRecording recording = recording_of(plot, settings.mapped, sorted.size() - distinct.size());
  const double step = 1.5 * std::max(recording.cell().x, recording.cell().y);
  std::size_t repeated = 0;
  std::size_t adjacent = 0;
  for (std::size_t i = 0; recording.grid && i < distinct.size(); ++i) {
    repeated += distinct.weight(i) > 1 ? 1 : 0;
    adjacent += distinct.nearest(distinct.point(i), step, i) <= step ? 1 : 0;
  }
  if (recording.coarse_step(sorted.size(), *plot.window) > 0 || rounding_made_them(repeated, adjacent))
    return recording;
  say_repeats_are_dropped(sorted.size() - distinct.size(), monitor);
  recording.grid.reset();
  plot.sample.first = {distinct.pattern().points};
  return recording;
}

std::vector<double> cluster_deviation(const Plot& plot, const PairSummary& summary, const Data& data,
                                      const Settings& settings, Monitor& monitor) {
  constexpr std::size_t kPatterns = 199;
  constexpr std::size_t kFewestPoints = 5;
  const std::string where = settings.grouped() ? " in " + in_quotes(plot.name) : "";
  Plot distinct = plot;
  const PlanarRecording recording = leave_out_repeats(distinct, settings, monitor);
  const PlaneSite site({plot.window, distinct.sample, recording});
  if (distinct.sample.first.size() < kFewestPoints || data.usual_distance <= 4 * site.extent().rounding) {
    monitor.warning("sd_cluster is null{}: the points are too few, or too coarsely rounded, to fit a model to", where);
    return {};
  }

  const FittedModel fitted = ClusterFitter(site, data.usual_distance, false, monitor).fit(Process::Thomas);
  if (fitted.fit.bound == Bound::Wide || fitted.model.intensity * plot.window->area() < kFewClusters)
    monitor.warning("any clusters{} are too large or too few to measure well, so sd_cluster is only rough", where);
  const Model model = fitted.fit.bound == Bound::Weak
                          ? Model{Process::Poisson, site.extent().count / plot.window->area()}
                          : fitted.model;
  const Testing testing{.simulations = kPatterns, .seed = settings.seed, .use = Random::Use::SecondEnvelope};
  CurvePool pool(summary.distances().size());
  for (const std::vector<double>&curve :
       simulate(*site.patterns_of(model, monitor), testing, "cluster model", monitor,
                [&](const Sample& sample, Monitor& quiet) { return summary.curve(sample, quiet); }))
    pool.add(curve, 1);
  return pool.spread();
}

}  // namespace stipple::pairs
