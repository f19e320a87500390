#include "core/analyses/pairs/steps.h"
#include "core/analyses/shared/testing.h"
#include "core/analyses/shared/wording.h"
#include "core/io/text/text.h"

namespace stipple::pairs {
namespace {

void warn_of_gaps(const Computed& computed, Monitor& monitor) {
  std::vector<std::string> sparse;
  for (const Curve& curve : computed.curves) {
    if (curve.values.empty()) sparse.push_back(curve.plot->name);
  }
  if (!sparse.empty())
    monitor.warning("no curve for {} with too few points: {}", counted(sparse.size(), "plot"), listed(sparse));
  const Curve& whole = computed.curves.back();
  if (const std::size_t capped = whole.totals.capped; capped > 0) {
    monitor.warning("{} capped at {:g}, so the estimate is too low at long distances; lower {}",
                    computed.data.pairs.correction == Correction::Ripley
                        ? counted(capped, "edge weight") + " (a pair has two) had to be"
                        : "the edge weight of " + counted(capped, "pair") + " was",
                    1 / kLeastShare, kMaxDistance);
  }
  const auto nulls = static_cast<std::size_t>(
      std::count_if(whole.values.begin(), whole.values.end(), [](double v) { return std::isnan(v); }));
  if (nulls > 0) {
    monitor.warning("{} is null at {} that the window is too small for; lower {}", computed.presentation.style.symbol,
                    counted(nulls, "distance"), kMaxDistance);
  }
}

void describe_setup(const Computed& computed, Monitor& monitor) {
  const auto& [settings, data, curves, presentation] = computed;
  describe_counts(curves.back().totals, data, settings, monitor);
  monitor.summary("Distances up to {}, with {} edge correction{}.", data.unit().show(data.pairs.max_distance),
                  data.pairs.correction == Correction::None ? "no" : "the " + settings.correction,
                  presentation.bandwidth > 0 ? " and a bandwidth of " + data.unit().show(presentation.bandwidth) : "");
  if (settings.weighted())
    monitor.summary("A pair of rows counts as the product of their weights. Pairs within one row are left out.");
  if (settings.covariates) {
    monitor.summary("The trend is fitted to {}, and anew to each simulation; the analysis fit gives its coefficients.",
                    listed(covariate_names(data.mapped)));
  }
  if (curves.back().trend_bandwidth > 0) {
    monitor.summary(
        "The trend is smoothed with a standard deviation of {}; clustering at that scale or above counts as trend.",
        data.unit().show(curves.back().trend_bandwidth));
  }
}

}  // namespace

void describe_counts(const Totals& all, const Data& data, const Settings& settings, Monitor& monitor) {
  monitor.summary("{}{} in {}{}.", counted(all.points, "point"),
                  settings.two_types() ? fmt::format(" (and {} of the second type)", all.others) : "",
                  settings.grouped() ? counted(data.mapped.plots.size(), "plot") + " of together " : "",
                  describe_density(static_cast<double>(all.points), all.area, data.density, data.unit()));
}

void warn_of_weights(const Totals& all, Monitor& monitor) {
  if (all.lone > 0) {
    monitor.say(
        10 * all.lone > all.points ? Tone::Warning : Tone::Notice,
        fmt::format("{} with next to no neighbours at the trend's bandwidth: each counts as having one; a larger {} "
                    "avoids that",
                    counted(all.lone, "point"), kTrendBandwidth));
  }
  constexpr double kLeastEffective = 1.0 / 3;
  if (all.effective < kLeastEffective * static_cast<double>(all.points)) {
    monitor.warning(
        "a few points where the trend is low carry most of the weight, so the {} tell no more than {:.0f} would, and "
        "clusters can be missed; use {} global",
        counted(all.points, "point"), all.effective, kReweight);
  }
}

namespace {

void describe_verdict(const Computed& computed, Monitor& monitor) {
  const auto& [settings, data, curves, presentation] = computed;
  const Curve& whole = curves.back();
  if (!whole.judgement) return say_no_verdict(monitor);
  const std::string pairs = describe_pairs(*whole.judgement, settings.two_types() ? "pairs of the two types" : "pairs",
                                           whole.null_name, data.unit());
  say_verdict(whole.judgement->verdict,
              fmt::format("{} ({}{}{}).", pairs, settings.grouped() ? "all plots together, " : "",
                          data.testing && !settings.testing ? "a quick test of K, " : "",
                          ground_of(*whole.judgement, data.testing)),
              monitor);
}

void describe_band(const Computed& computed, Monitor& monitor) {
  const Curve& curve = computed.curves.back();
  const CurveView view = computed.view();
  if (!view.band || !curve.judgement) return;
  view.describe(curve.judgement->verdict, computed.data.unit(), monitor);
  if (!curve.envelope && curve.rounding > 0)
    monitor.notice(
        "the band of standard deviations does not allow for the rounding, which gives g peaks at the grid's own "
        "distances");
}

}  // namespace

void describe(const Computed& computed, Monitor& monitor) {
  const Settings& settings = computed.settings;
  const Curve& curve = computed.curves.back();
  const bool clustered = curve.judgement && curve.judgement->verdict == Verdict::Clustered;
  warn_of_gaps(computed, monitor);
  warn_of_weights(curve.totals, monitor);
  describe_rounding(curve.rounding, computed.data.unit(), monitor);
  describe_repeats(curve.totals.repeats, computed.presentation.effect_of_repeats,
                   !settings.two_types() && curve.rounding == 0 && settings.testing, monitor);

  describe_verdict(computed, monitor);
  describe_setup(computed, monitor);
  describe_band(computed, monitor);
  if (!curve.deviations.g_poisson.empty()) {
    if (computed.data.pairs.correction == Correction::Translation)
      monitor.notice(
          "the standard deviations are derived for the ohser correction, and are less exact for this one at long "
          "distances");
    if (clustered) {
      monitor.summary(
          "As the pattern is clustered, the field sd, formula (5.1), understates the error of g; {}.",
          curve.sd_cluster.empty() ? fmt::format("{} cluster gives a fair one", kVariance) : "use sd_cluster");
    }
  }
  if (!settings.testing) monitor.summary("For a global envelope and its p-value, add {} 999.", option::kSimulations);
}

}  // namespace stipple::pairs
