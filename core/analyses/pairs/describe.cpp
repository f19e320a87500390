#include "core/analyses/pairs/steps.h"
#include "core/analyses/shared/plot_null.h"
#include "core/analyses/shared/wording.h"
#include "core/io/text/text.h"

namespace stipple::pairs {
namespace {

void warn_of_gaps(const Computed& computed, Monitor& monitor) {
  std::vector<std::string> sparse;
  for (const PlotCurve& curve : computed.curves) {
    if (curve.values.empty()) sparse.push_back(curve.plot->name);
  }
  if (!sparse.empty())
    monitor.warning("no curve for {} with too few points: {}", counted(sparse.size(), "plot"), listed(sparse));
  const PlotCurve& whole = computed.curves.back();
  if (const std::size_t capped = whole.totals.capped; capped > 0) {
    monitor.warning("{} capped at {:g}, so the estimate is too low at long distances; lower {}",
                    computed.data.pairs.correction == Correction::Ripley
                        ? counted(capped, "edge weight") + " (a pair has two) had to be"
                        : "the edge weight of " + counted(capped, "pair") + " was",
                    1 / kLeastShare, kMaxDistance);
  }
  if (const std::size_t nulls = count_nulls(whole.values); nulls > 0) {
    monitor.warning("{} is null at {} that the window is too small for; lower {}", computed.presentation.style.symbol,
                    counted(nulls, "distance"), kMaxDistance);
  }
}

void describe_setup(const Computed& computed, Report& report) {
  const auto& [settings, data, curves, presentation] = computed;
  describe_counts(curves.back().totals, data, settings, report);
  report.note("Distances up to {}, with {} edge correction{}.", data.unit().about(data.pairs.max_distance, 3),
              data.pairs.correction == Correction::None ? "no" : "the " + settings.correction,
              presentation.bandwidth > 0 ? " and a bandwidth of " + data.unit().about(presentation.bandwidth, 3) : "");
  if (settings.weighted())
    report.note("A pair of rows counts as the product of their weights. Pairs within one row are left out.");
  if (settings.covariates) {
    report.note("The trend is fitted to {}, and anew to each simulation; the analysis fit gives its coefficients.",
                listed(covariate_names(data.mapped)));
  }
  if (curves.back().trend_bandwidth > 0) {
    report.note(
        "The trend is smoothed with a standard deviation of {}; clustering at that scale or above counts as trend.",
        data.unit().about(curves.back().trend_bandwidth, 3));
  }
}

}  // namespace

void describe_counts(const Totals& all, const Data& data, const Settings& settings, Report& report) {
  report.note("{}{} in {}{}.", counted(all.points, "point"),
              settings.two_types() ? fmt::format(" (and {} of the second type)", all.others) : "",
              settings.grouped() ? counted(data.mapped.plots.size(), "plot") + " of together " : "",
              describe_density(static_cast<double>(all.points), all.area, data.density, data.unit()));
}

void describe_question(const Settings& settings, Report& report) {
  if (!settings.two_types() || !report.result.verdict) return;
  report.note("{}", settings.shift ? kShiftQuestion : kLabelQuestion);
  report.note(
      "It counts only pairs with one point of each type. Whether a type keeps to itself is for the analysis types.");
  if (!settings.shift && !report.has_verdict(Verdict::Random))
    report.warning("{}; whether the types are independent is another question, which {} shift asks{}",
                   kLabelsAlsoReject, kCrossNull,
                   settings.testing ? "" : fmt::format(", with {}", option::kSimulations));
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

void describe(const Computed& computed, Report& report) {
  const auto& [settings, data, curves, presentation] = computed;
  const PlotCurve& curve = curves.back();
  warn_of_gaps(computed, report);
  warn_of_weights(curve.totals, report);
  describe_rounding(curve.rounding, data.unit(), report);
  describe_repeats(curve.totals.repeats, presentation.effect_of_repeats,
                   !settings.two_types() && curve.rounding == 0 && settings.testing, report);
  describe(curve.evidence,
           {.unit = data.unit(),
            .pairs = settings.two_types() ? "pairs of the two types" : "pairs",
            .scope = settings.grouped() ? "all plots together, " : "",
            .curve = settings.testing && presentation.bandwidth > 0 ? "the smoothed curve" : "",
            .for_trend = settings.has_trend() || settings.two_types() ? nullptr
                         : settings.weighted()                        ? ""
                                                                      : "; --trend auto allows for that"},
           report);
  describe_question(settings, report);
  if (curve.plot != nullptr && curve.plot->elsewhere == 0 && !settings.two_types() && !settings.has_trend() &&
      curve.rounding == 0) {
    warn_if_only_repeats(
        curve.totals.repeats,
        [&] {
          return verdict_without_repeats(*curve.plot, computed.settings.mapped, computed.settings.testing.alpha,
                                         report);
        },
        report);
  }
  describe_setup(computed, report);

  if (const CurveView view = computed.view(); view.band && report.result.verdict) {
    // Where the count of pairs has told the ranges, the curve would only repeat them.
    if (curve.evidence.pairs->ranges.empty()) view.describe(data.unit(), report);
    if (!view.band->is_test && curve.rounding > 0)
      report.notice(
          "the band of standard deviations does not allow for the rounding, which gives g peaks at the grid's own "
          "distances");
  }
  const bool has_deviations = !curve.deviations.g_poisson.empty();
  if (has_deviations && data.pairs.correction == Correction::Translation)
    report.notice(
        "the standard deviations are derived for the ohser correction, and are less exact for this one at long "
        "distances");
  if (has_deviations && report.has_verdict(Verdict::Clustered)) {
    report.note("As the pattern is clustered, the field sd understates the error of g; {}.",
                curve.sd_cluster.empty() ? fmt::format("{} cluster gives a fair one", kVariance) : "use sd_cluster");
  }
  suggest_envelope(settings.testing, report);
}

}  // namespace stipple::pairs
