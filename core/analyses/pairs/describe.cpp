#include "core/analyses/pairs/study.h"
#include "core/analyses/shared/testing.h"
#include "core/analyses/shared/wording.h"
#include "core/io/text/text.h"

namespace stipple::pairs {
namespace {

void warn_of_gaps(const Study& study, Monitor& monitor) {
  std::vector<std::string> sparse;
  for (const Curve& curve : study.curves) {
    if (curve.values.empty()) sparse.push_back(curve.plot->name);
  }
  if (!sparse.empty())
    monitor.warning("no curve for {} with too few points: {}", counted(sparse.size(), "plot"), listed(sparse));
  const Curve& whole = study.curves.back();
  if (const std::size_t capped = whole.totals.capped; capped > 0) {
    monitor.warning("{} capped at {:g}, so the estimate is too low at long distances; lower {}",
                    study.data.pairs.correction == Correction::Ripley
                        ? counted(capped, "edge weight") + " (a pair has two) had to be"
                        : "the edge weight of " + counted(capped, "pair") + " was",
                    1 / kLeastShare, kMaxDistance);
  }
  const auto nulls = static_cast<std::size_t>(
      std::count_if(whole.values.begin(), whole.values.end(), [](double v) { return std::isnan(v); }));
  if (nulls > 0) {
    monitor.warning("{} is null at {} that the window is too small for; lower {}", study.presentation.style.symbol,
                    counted(nulls, "distance"), kMaxDistance);
  }
}

void describe_setup(const Study& study, Monitor& monitor) {
  const auto& [settings, data, curves, presentation] = study;
  const Totals& all = curves.back().totals;
  monitor.summary("{}{} in {}{:.6g} {}: {:.4g} per {}.", counted(all.points, "point"),
                  settings.two_types() ? fmt::format(" (and {} of the second type)", all.others) : "",
                  settings.grouped() ? counted(data.mapped.plots.size(), "plot") + " of together " : "",
                  all.area / data.density.factor, data.density.name,
                  static_cast<double>(all.points) / all.area * data.density.factor, data.density.name);
  monitor.summary("Distances up to {}, with {} edge correction{}.", data.unit().show(data.pairs.max_distance),
                  data.pairs.correction == Correction::None ? "no" : "the " + settings.correction,
                  presentation.bandwidth > 0 ? " and a bandwidth of " + data.unit().show(presentation.bandwidth) : "");
  if (curves.back().trend_bandwidth > 0) {
    monitor.summary("The trend is smoothed with a standard deviation of {}; clustering at that scale or above counts as trend.",
                    data.unit().show(curves.back().trend_bandwidth));
  }
}

}  // namespace

void describe(const Study& study, Monitor& monitor) {
  const Settings& settings = study.settings;
  const Curve& curve = study.curves.back();
  warn_of_gaps(study, monitor);
  describe_repeats(curve.totals.repeats, study.presentation.effect_of_repeats, settings.testing && !settings.two_types(), monitor);
  describe_setup(study, monitor);

  const CurveView view = study.view();
  if (curve.envelope) {
    monitor.summary("{} {}: {}.", curve.plot == nullptr ? "The pooled curve against" : "Against", curve.null_name,
                    describe_test(*settings.testing, curve.envelope->p_value));
  }
  if (view.band) view.describe(study.data.unit(), monitor);
  if (!curve.envelope) {
    monitor.summary("{}For a test, add {} 999.",
                    view.band ? "That band is pointwise: random points leave it at about 1 distance in 20. " : "",
                    option::kSimulations);
  }

  const std::vector<double>& sd = curve.deviations.g_poisson;
  const Correction correction = study.data.pairs.correction;
  if (!sd.empty() && (correction == Correction::Ripley || correction == Correction::Translation)) {
    monitor.notice("the standard deviations are derived for the ohser correction, and are less exact for this one at long distances");
  }
  bool clustered = false;
  for (std::size_t k = 0; k < sd.size(); ++k) clustered = clustered || curve.values[k] > curve.reference[k] + 4 * sd[k];
  if (clustered) monitor.summary("The pattern is clustered, so the field sd, formula (5.1), understates the error of g.");
}

}  // namespace stipple::pairs
