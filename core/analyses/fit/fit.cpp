#include "core/analyses/fit/steps.h"
#include "core/analyses/simulate/model_options.h"

namespace stipple {
namespace fit {
namespace {

/// Points that cluster tell less of a trend than as many independent ones, whatever model was asked for.
void find_limits(const ClusterFitter& fitter, bool has_clusters, const Testing& testing, Estimates& estimates,
                 Monitor& monitor) {
  estimates.limits_allow_for_clusters = estimates.fitted.model.process != Process::Poisson;
  if (has_clusters && !estimates.limits_allow_for_clusters) {
    if (const FittedModel clusters = fitter.fit(Process::Thomas); clusters.fit.bound != Bound::Weak) {
      estimates.limits = fitter.assess(clusters, testing, monitor).coefficients;
      estimates.limits_allow_for_clusters = true;
      return;
    }
  }
  estimates.limits =
      (estimates.assessment ? *estimates.assessment : fitter.assess(estimates.fitted, testing, monitor)).coefficients;
}

Estimates compute(const Data& data, const Settings& settings, Monitor& monitor) {
  const ClusterFitter fitter(data.pattern, data.widest, static_cast<bool>(settings.max_distance), monitor);
  const auto& judgement = data.evidence.pairs;
  Estimates estimates{fitter.fit(Process::Poisson)};
  Process process = settings.process;
  const bool has_clusters = !judgement || judgement->verdict == Verdict::Clustered ||
                            std::any_of(judgement->ranges.begin(), judgement->ranges.end(),
                                        [](const Range& range) { return range.ratio > 1; });
  if (process != Process::Poisson && !has_clusters) {
    estimates.setback = Setback::NoClustering;
    // Covariates have their coefficients all the same.
    estimates.is_reported = !data.covariates.empty();
  } else if (process != Process::Poisson) {
    if (process == Process::TwoScale && settings.testing) {
      estimates.p_scales = fitter.test_two_scales(settings.testing, monitor);
      if (!settings.testing.rejects(estimates.p_scales)) process = Process::Thomas;
    }
    FittedModel clusters = fitter.fit(process);
    if (process == Process::TwoScale && !settings.testing && clusters.fit.bound != Bound::None) {
      estimates.lacks_second_scale = true;
      clusters = fitter.fit(Process::Thomas);
    }
    estimates.bound = clusters.fit.bound;
    estimates.is_reported = estimates.bound == Bound::None;
    if (estimates.is_reported) estimates.fitted = std::move(clusters);
    if (!estimates.is_reported) estimates.setback = Setback::AtBound;
  }
  if (estimates.is_reported && settings.testing)
    estimates.assessment = fitter.assess(estimates.fitted, settings.testing, monitor);
  if (!data.covariates.empty() && settings.testing)
    find_limits(fitter, has_clusters, settings.testing, estimates, monitor);
  return estimates;
}

void run(const Settings& settings, Report& report) {
  const Data data = load(settings, report);
  const Estimates estimates = compute(data, settings, report);
  const Computed computed{settings, data, estimates};
  describe(computed, report);
  if (report.wants_figure) report.result.figure = draw(computed);

  std::vector<Parameter> parameters = computed.parameters();
  for (const Parameter& coefficient : computed.coefficients()) parameters.push_back(coefficient);
  report.add(parameter_layer(parameters));

  const FittedModel& fitted = estimates.fitted;
  const Envelope envelope = estimates.assessment ? estimates.assessment->envelope : Envelope{{}, {}, {}, kNull};
  Table& k = report.add(kKFunction.table()).add_rows(fitted.r.size()).set("r", fitted.r).set("k", fitted.observed.k);
  k.set("lo", envelope.low).set("hi", envelope.high);
  if (estimates.is_reported) k.set("fitted", fitted.r, fitted.fit.k);

  Table& summary =
      report.add_summary(kSummary).set_text("model", computed.model_name()).set("n", fitted.observed.count);
  summary.set("p_value", envelope.p_value).set("p_scales", estimates.p_scales);
  summary.set_text("unit", data.unit.name).set_text("per", data.density.name);
  if (!fitted.fit.k.scales.empty()) summary.set("r_max", fitted.contrast.r.back());
}

}  // namespace

Table parameter_layer(const std::vector<Parameter>& parameters) {
  Table rows = kParameters.table();
  for (const auto& [name, estimate, limits] : parameters)
    rows.add_rows(1).set_text("name", name).set("estimate", estimate).set("lo", limits.from).set("hi", limits.to);
  return rows;
}

std::vector<Parameter> Computed::parameters() const {
  const Model& model = estimates.fitted.model;
  std::vector<Parameter> values;
  if (!estimates.is_reported || (model.process == Process::Poisson && !data.covariates.empty())) return values;
  for (const auto& [option, part] : simulation::parameters_of(model.process)) {
    const double factor = part == &Model::intensity ? data.density.factor : 1;
    const auto& assessed = estimates.assessment;
    values.push_back(
        {std::string(option->name), factor * model.*part,
         assessed ? Interval{factor * assessed->low.*part, factor * assessed->high.*part} : Interval{kNull, kNull}});
  }
  return values;
}

std::vector<Parameter> Computed::coefficients() const {
  const std::vector<double>& fitted = estimates.fitted.observed.coefficients;
  std::vector<Parameter> values;
  for (std::size_t j = 0; j < fitted.size(); ++j) {
    const double shift = j == 0 ? std::log(data.density.factor) : 0;
    const Interval limits = j < estimates.limits.size() ? estimates.limits[j] : Interval{kNull, kNull};
    values.push_back({j == 0 ? "intercept" : data.covariates[j - 1].name,
                      fitted[j] + shift,
                      {limits.from + shift, limits.to + shift}});
  }
  return values;
}

std::string Computed::model_name() const {
  return estimates.is_reported ? simulation::name_of(estimates.fitted.model.process) : "";
}

}  // namespace fit

Analysis fit_analysis() {
  using namespace option;
  return {.name = "fit",
          .title = "Fit a cluster model",
          .description =
              "How many clusters there are, how large and how full, with intervals and a test of the fit. For points "
              "in a window, also how their intensity, or their risk beside controls, follows rasters, classes and "
              "distances; for events on lines, give the transects.",
          .example = "sample_data/scanline_joints.csv model.gpkg --length 168 --model two-scale",
          .question = kWhichModel,
          .essentials = "input window transects model simulations",
          .options = joined({kEvents.all(),
                             {&fit::kModel},
                             kWindow.all(),
                             {&pairs::kCovariates, &pairs::kFactors, &pairs::kFactorField},
                             SecondType::options(fit::kControls),
                             {&kDistanceField, &kSnap},
                             SurveySettings::options(),
                             {&kXField, &kYField, &fit::kMaxDistance, &kPer, &pairs::kCorrection, &pairs::kTrend,
                              &pairs::kTrendBandwidth, &pairs::kReweight, &fit::kSimulations, &kSeed, &kAlpha}}),
          .withheld = joined({pairs::Settings::options(), along_transects(Question::All).options}),
          .layers = {fit::kParameters, fit::kKFunction, fit::kSummary},
          .unit_from = &kEvents.path,
          .prepare = [](const Arguments& args) {
            return SecondType::from(args, fit::kControls) ? fit::against_controls(args)
                                                          : prepare<fit::Settings, fit::run>(args);
          }};
}

}  // namespace stipple
