#include "core/analyses/fit/steps.h"
#include "core/analyses/shared/panels.h"

namespace stipple::fit {
namespace {

/// Writes three digits, and no exponent for a large number.
std::string rounded(double value) {
  return std::abs(value) >= 999.5 ? fmt::format("{:.0f}", value) : fmt::format("{:.3g}", value);
}

/// Returns a phrase such as "12 m (9 to 15)".
std::string shown(const Parameter& parameter, const std::string& unit, double factor = 1) {
  const std::string limits =
      fmt::format(" ({} to {})", rounded(factor * parameter.limits.from), rounded(factor * parameter.limits.to));
  return rounded(factor * parameter.estimate) + (unit.empty() ? "" : " " + unit) +
         (std::isnan(parameter.limits.from) ? "" : limits);
}

std::string meaning_of(Bound bound, const Computed& computed) {
  switch (bound) {
    case Bound::Weak:
      return "its clusters would be nearly empty, so the pattern is not of this kind";
    case Bound::Tight:
      return "its clusters would be smaller than the positions resolve; look for doubled or rounded records";
    case Bound::OneCluster:
      return "one cluster would hold everything; survey more, or check the window";
    case Bound::SameScale:
      return "its two scales are the same";
    default:
      return fmt::format("its clusters would be too large to measure within {}, as with a trend; raise {}{}",
                         computed.data.unit.show(computed.data.widest), kMaxDistance,
                         computed.data.on_lines() || computed.data.has_trend
                             ? ""
                             : fmt::format(", or add {} or {}", pairs::kTrend, pairs::kCovariates));
  }
}

void describe_scales(const Computed& computed, Report& report) {
  const Estimates& estimates = computed.estimates;
  if (estimates.lacks_second_scale) report.note("A second scale ran to a bound, so only one is fitted.");
  if (std::isnan(estimates.p_scales)) return;
  if (computed.settings.testing.rejects(estimates.p_scales))
    return report.note("Two scales fit better than one, by more than chance (p = {:.3g}).", estimates.p_scales);
  report.note("A second scale adds no more than chance (p = {:.3g}), so only one is fitted.", estimates.p_scales);
}

void describe_clusters(const Computed& computed, Report& report) {
  const Data& data = computed.data;
  const std::vector<Parameter> values = computed.parameters();
  const std::string one = data.unit.show(2);
  const std::string unit = data.unit.named() ? one.substr(one.find(' ') + 1) : "";
  const Model& model = computed.estimates.fitted.model;
  report.note("The {} model has {} here, each with {} and a {} of {}.", computed.model_name(),
              shown(values[0], "clusters", data.pattern.size / data.density.factor),
              shown(values[1], fmt::format("{}s", data.noun())),
              model.process == Process::MaternCluster ? "radius" : "standard deviation", shown(values[2], unit));
  if (model.process == Process::TwoScale) {
    report.note("They come in groups of {}, with a standard deviation of {}.", shown(values[3], "clusters"),
                shown(values[4], unit));
  }
  if (const double size = model.cluster_size; size < 2) {
    report.note("Clusters so small are mostly empty or single: about {} hold two {}s or more.",
                rounded(model.intensity * data.pattern.size * (1 - (1 + size) * std::exp(-size))), data.noun());
  }
  const bool grouped = model.process == Process::TwoScale;
  if (const double count = model.intensity * data.pattern.size / (grouped ? model.group_size : 1);
      count < kFewClusters) {
    report.warning(
        "about {:.2g} {} are too few to measure well, or to tell from a trend, so take the parameters as rough; a "
        "larger survey would help",
        count, grouped ? "groups" : "clusters");
  }
  if (data.has_trend) return;
  std::string flags =
      computed.settings.per ? fmt::format(" {} {}", computed.settings.per, computed.settings.per.value) : "";
  for (const Parameter& value : values) flags += fmt::format(" {} {:.4g}", Option{value.name}, value.estimate);
  report.note("To draw such a pattern: simulate {}{}", computed.model_name(), flags);
}

void describe_fit(const Computed& computed, Report& report) {
  const auto& [settings, data, estimates] = computed;
  if (!estimates.assessment) {
    if (!settings.testing) report.note("For intervals and a test of the fit, leave out {} 0.", kSimulations);
    return;
  }
  std::vector<std::string> biased;
  for (const auto& [name, estimate, limits] : computed.parameters()) {
    if (estimate < limits.from || estimate > limits.to) biased.push_back(name);
  }
  if (!biased.empty()) {
    report.warning("the fit is biased in {}{}; the intervals allow for that, and so miss the estimates", listed(biased),
                   data.has_trend ? ", as an estimated trend takes up part of the clusters" : "");
  }
  if (estimates.limits_allow_for_clusters && estimates.fitted.model.process == Process::Poisson) {
    report.note("The test is from {} simulations of the model.", settings.testing.simulations);
  } else {
    report.note("The {:g}% intervals and the test are from {} simulations of the model.",
                100 * (1 - settings.testing.alpha), settings.testing.simulations);
  }
  if (const double share = estimates.assessment->share; share < 1) {
    report.notice(
        "the clusters are so large that the intervals, the envelope and the test take a random {}% of the points, and "
        "so the test misses more; the estimates take all",
        roughly(100 * share));
  }
  const double p = estimates.assessment->envelope.p_value;
  const std::string reach = data.unit.about(estimates.fitted.r.back(), 3);
  if (!settings.testing.rejects(p))
    return report.add({Finding::Kind::Note,
                       fmt::format("The model fits: K stays within its envelope up to {} (p = {:.3g}).", reach, p), p});
  const Process process = estimates.fitted.model.process;
  report.warning("the model does not fit: K leaves its envelope within {} (p = {:.3g}), so {}", reach, p,
                 process == Process::Poisson
                     ? fmt::format("{}; for clusters, use {} thomas",
                                   estimates.limits_allow_for_clusters ? "the points are not independent"
                                                                       : "the intervals cannot be trusted",
                                   kModel)
                 : settings.process == Process::TwoScale
                     ? "its parameters are only a rough description"
                     : fmt::format("its parameters are only a rough description; try {} two-scale", kModel));
}

}  // namespace

void describe_coefficients(const std::vector<Parameter>& values, const std::vector<PlotRaster>& covariates,
                           std::string_view quantity, const Unit& unit, Report& report) {
  for (std::size_t j = 1; j < values.size(); ++j) {
    const auto& [name, estimate, limits] = values[j];
    const bool may_be_none = limits.from <= 0 && limits.to >= 0;
    const auto factor = [&one = values[j]](double change) {
      return shown(
          {"", std::exp(change * one.estimate), {std::exp(change * one.limits.from), std::exp(change * one.limits.to)}},
          "");
    };
    const PlotRaster& covariate = covariates[j - 1];
    if (covariate.kind == PlotRaster::Kind::Class) {
      report.note("The class {} multiplies the {} by {}, against {}{}.", in_quotes(name), quantity, factor(1),
                  in_quotes(covariate.reference), may_be_none ? ", which could be no change" : "");
    } else if (covariate.kind == PlotRaster::Kind::Distance) {
      // The step is a round length over which the change is neither slight nor huge.
      const double reach = std::fmax(std::abs(estimate), std::fmax(std::abs(limits.from), std::abs(limits.to)));
      const double step = std::pow(10, std::floor(std::log10(1.5 / (reach + kMargin))));
      report.note("Each {} farther from {} multiplies the {} by {}{}.", unit.about(step), in_quotes(name), quantity,
                  factor(step), may_be_none ? ", which could be no change" : "");
    } else {
      report.note("The log of the {} changes by {} with each unit of {}{}.", quantity, shown(values[j], ""),
                  in_quotes(name), may_be_none ? ", which could be no change" : "");
    }
  }
}

void describe(const Computed& computed, Report& report) {
  const auto& [settings, data, estimates] = computed;
  if (data.evidence.pairs)
    describe(data.evidence, {.unit = data.unit, .departure = data.departure, .has_ranges = false}, report);
  report.note("{}", data.census);
  describe_scales(computed, report);
  if (estimates.setback == Setback::NoClustering) {
    report.warning("there is no clustering to fit, so no cluster has parameters");
  } else if (estimates.setback == Setback::AtBound) {
    report.warning("the fit ran to a bound and gives no parameters: {}{}",
                   settings.testing && settings.testing.rejects(estimates.p_scales) ? "at one of its scales, " : "",
                   meaning_of(estimates.bound, computed));
  } else if (estimates.fitted.model.process != Process::Poisson) {
    describe_clusters(computed, report);
  } else if (!data.has_trend) {
    report.note("The poisson model has {}.",
                shown(computed.parameters()[0],
                      "per " + (data.on_lines() ? data.density.name : replaced(data.density.name, "2", "\u00b2"))));
  }
  describe_coefficients(computed.coefficients(), data.covariates, "intensity", data.unit, report);
  if (estimates.limits_allow_for_clusters && estimates.fitted.model.process == Process::Poisson)
    report.note("The points cluster beyond that, so the {:g}% intervals are from simulations with clusters.",
                100 * (1 - settings.testing.alpha));
  describe_fit(computed, report);
}

Figure draw(const Computed& computed) {
  const auto& [settings, data, estimates] = computed;
  const FittedModel& fitted = estimates.fitted;
  std::vector<double> random(fitted.r.size());
  std::vector<double> model(fitted.r.size());
  std::transform(fitted.r.begin(), fitted.r.end(), random.begin(), fitted.contrast.family);
  std::transform(fitted.r.begin(), fitted.r.end(), model.begin(), fitted.fit.k);
  // In the plane the root of K gives the short distances room.
  const bool on_lines = data.on_lines();
  const CurveStyle style{
      "K", axis_label("Distance r", data.unit), axis_label(on_lines ? "K(r) \u2212 2r" : "L(r) \u2212 r", data.unit),
      [&](std::size_t i, double k) { return on_lines ? k - random[i] : std::sqrt(k / kPi) - fitted.r[i]; }};
  CurveView view{.style = style, .distances = fitted.r, .values = fitted.observed.k, .reference = random};
  if (estimates.assessment) view.band = Band::global(estimates.assessment->envelope, settings.testing.alpha);
  std::vector<Series> others;
  if (!fitted.fit.k.scales.empty()) {
    others.push_back({.label = "Fitted up to " + data.unit.show(fitted.contrast.r.back()),
                      .x = fitted.r,
                      .y = view.plotted(model),
                      .colour = 1});
  }
  Panel panel = view.panel(std::move(others));
  panel.log_x = fitted.model.process == Process::TwoScale;
  return {estimates.is_reported ? fmt::format("The {} model", computed.model_name()) : "No model was fitted",
          {std::move(panel)}};
}

}  // namespace stipple::fit
