#include "core/analyses/pairs/study.h"
#include "core/analyses/shared/wording.h"

namespace stipple::pairs {
namespace {

/// Says where the curve is above and below a band, and returns whether it is above anywhere.
bool describe_band(const Study& study, const Curve& curve, const std::function<Interval(std::size_t)>& band,
                   std::string_view name, Job& job) {
  const std::string symbol = study.settings.smoother ? "g" : "K";
  const std::string above = describe_runs(
      study.distances, [&](std::size_t k) { return curve.values[k] > band(k).to * (1 + 1e-12); }, study.unit());
  const std::string below = describe_runs(
      study.distances, [&](std::size_t k) { return curve.values[k] < band(k).from * (1 - 1e-12); }, study.unit());
  if (!above.empty()) job.monitor.summary("{} is above {} at {}: more pairs than chance.", symbol, name, above);
  if (!below.empty()) job.monitor.summary("{} is below {} at {}: fewer pairs than chance.", symbol, name, below);
  if (above.empty() && below.empty()) job.monitor.summary("{} stays within {}.", symbol, name);
  return !above.empty();
}

std::string_view null_name(const Study& study, const Job& job) {
  if (study.cross)
    return job.args.is(kCrossNull, "shift") ? "random shifts of the second type"
                                            : "random labelling of the same places";
  return job.args.given(kTrend) ? "random points that follow the trend" : "random points";
}

void describe_extreme(const Study& study, const Curve& curve, Job& job) {
  std::vector<double> shown = study.settings.smoother ? curve.values : l_function(curve.values);
  std::size_t far = 0;
  const auto gap = [&](std::size_t k) {
    return std::fmax(std::abs(shown[k] - (study.settings.smoother ? 1 : study.distances[k])), 0);
  };
  for (std::size_t k = 0; k < shown.size(); ++k) far = gap(k) > gap(far) ? k : far;
  if (std::isnan(shown[far])) return;
  const std::string at = study.unit().show(study.distances[far]);
  if (study.settings.smoother) {
    job.monitor.summary("g is farthest from 1 at {}, where it is {:.3g}. For a test, add {} 999.", at, shown[far],
                        option::kSimulations);
  } else {
    job.monitor.summary("L is farthest from r at {}, where it is {}. For a test, add {} 999.", at,
                        study.unit().show(shown[far]), option::kSimulations);
  }
}

}  // namespace

void describe(const Study& study, Job& job) {
  std::size_t n = 0;
  std::size_t others = 0;
  std::size_t repeats = 0;
  double area = 0;
  for (const Curve& curve : std::span(study.curves).first(study.mapped.plots.size())) {
    n += curve.plot->pattern.size();
    others += curve.plot->other.size();
    repeats += curve.repeats;
    area += curve.plot->window->area();
  }
  const bool reflected = study.settings.smoother && study.settings.reflect;
  describe_repeats(repeats,
                   reflected ? "each counts as a point, and pairs at distance zero have no weight in g"
                             : "each counts as a point, with pairs at distance zero",
                   study.testing && !study.cross, job);
  job.monitor.summary("{}{} in {}{:.6g} {}: {:.4g} per {}.", counted(n, "point"),
                      study.cross ? fmt::format(" (and {} of the second type)", others) : "",
                      job.args.given(kBy) ? counted(study.mapped.plots.size(), "plot") + " of together " : "",
                      area / study.density.factor, study.density.name,
                      static_cast<double>(n) / area * study.density.factor, study.density.name);
  job.monitor.summary(
      "Distances up to {}, with {} edge correction{}.", study.unit().show(study.settings.max_distance),
      study.settings.correction == Correction::None ? "no" : "the " + job.args.text(kCorrection),
      study.settings.smoother ? " and a bandwidth of " + study.unit().show(study.settings.smoother->bandwidth) : "");

  const Curve& curve = study.curves.back();
  if (curve.trend_bandwidth > 0) {
    job.monitor.summary(
        "The trend is smoothed with a standard deviation of {}; clustering at that scale or above counts as trend.",
        study.unit().show(curve.trend_bandwidth));
  }
  const auto nulls = static_cast<std::size_t>(
      std::count_if(curve.values.begin(), curve.values.end(), [](double v) { return std::isnan(v); }));
  if (nulls > 0)
    job.monitor.warning("g is null at {} that the window is too small for; lower {}", counted(nulls, "distance"),
                        kMaxDistance);

  bool clustered = false;
  const std::vector<double>& sd = curve.deviations.g_poisson;
  if (!sd.empty()) {
    const std::vector<double> random = random_values(study, curve);
    const auto band = [&](std::size_t k) { return Interval{random[k] - 2 * sd[k], random[k] + 2 * sd[k]}; };
    describe_band(study, curve, band,
                  study.settings.correction == Correction::None ? "its random value \u00b1 2 standard deviations"
                                                                : "1 \u00b1 2 standard deviations",
                  job);
    for (std::size_t k = 0; k < sd.size(); ++k) clustered = clustered || curve.values[k] > random[k] + 4 * sd[k];
    if (study.settings.correction == Correction::Ripley || study.settings.correction == Correction::Translation) {
      job.monitor.notice(
          "the standard deviations are derived for the ohser correction, and are less exact for this one at long "
          "distances");
    }
    job.monitor.summary("That band is pointwise: random points leave it at about 1 distance in 20.{}",
                        curve.envelope ? "" : fmt::format(" For a test, add {} 999.", option::kSimulations));
  }
  if (clustered)
    job.monitor.summary("The pattern is clustered, so the field sd, formula (5.1), understates the error of g.");
  if (curve.envelope && study.testing) {
    job.monitor.summary("{} {}: {}.", curve.plot == nullptr ? "The pooled curve against" : "Against",
                        null_name(study, job), study.testing->verdict(curve.envelope->p_value));
    describe_band(
        study, curve,
        [&envelope = *curve.envelope](std::size_t k) {
          return Interval{envelope.low[k], envelope.high[k]};
        },
        "the global envelope", job);
  } else if (sd.empty()) {
    describe_extreme(study, curve, job);
  }
}

}  // namespace stipple::pairs
