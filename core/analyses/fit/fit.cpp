#include "core/analyses/fit/steps.h"
#include "core/analyses/simulate/model_options.h"

namespace stipple {
namespace fit {
namespace {

constexpr LayerSpec kParameters{"parameters", "The model's parameters, with their intervals"};
constexpr LayerSpec kKFunction{"kfunction", "The K function, the model's, and its envelope"};
constexpr LayerSpec kSummary{"summary", "The model, and its tests"};

Estimates compute(const Data& data, const Settings& settings, Monitor& monitor) {
  const ClusterFitter fitter(*data.site, data.widest, static_cast<bool>(settings.max_distance), monitor);
  const auto& judgement = data.judgement;
  Estimates estimates{fitter.fit(Process::Poisson)};
  Process process = settings.process;
  if (process != Process::Poisson && judgement && judgement->verdict != Verdict::Clustered && !judgement->has_excess) {
    estimates.setback = Setback::NoClustering;
    // Covariates have their coefficients all the same.
    estimates.is_reported = !data.covariates.empty();
  } else if (process != Process::Poisson) {
    if (process == Process::TwoScale && settings.testing) {
      estimates.p_scales = fitter.test_two_scales(*settings.testing, monitor);
      if (!settings.testing->rejects(estimates.p_scales)) process = Process::Thomas;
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
    estimates.assessment = fitter.assess(estimates.fitted, *settings.testing, monitor);
  return estimates;
}

Result report(const Computed& computed, const Wanted& wanted, Monitor& monitor) {
  const auto& [settings, data, estimates] = computed;
  describe(computed, monitor);
  Result result{{Table(kParameters.name), Table(kKFunction.name), Table(kSummary.name)}};
  const auto add = [&](std::size_t rows, const Parameter& parameter) {
    result.tables[0].add_rows(rows).set_text("name", parameter.name).set("estimate", parameter.estimate);
    result.tables[0].set("lo", parameter.limits.from).set("hi", parameter.limits.to);
  };
  add(0, {});
  for (const Parameter& parameter : computed.parameters()) add(1, parameter);
  for (const Parameter& parameter : computed.coefficients()) add(1, parameter);

  const FittedModel& fitted = estimates.fitted;
  std::vector<double> model;
  if (estimates.is_reported) std::transform(fitted.r.begin(), fitted.r.end(), std::back_inserter(model), fitted.fit.k);
  const Envelope envelope = estimates.assessment ? estimates.assessment->envelope : Envelope{{}, {}, {}, kNull};
  result.tables[1].add_rows(fitted.r.size()).set("r", fitted.r).set("k", fitted.observed.k).set("fitted", model);
  result.tables[1].set("lo", envelope.low).set("hi", envelope.high);

  if (data.judgement) result.verdict = data.judgement->verdict;
  Table& summary = result.tables[2].add_rows(1);
  summary.set_text("model", computed.model_name()).set("n", fitted.observed.count, FieldType::Integer);
  summary.set("p_value", envelope.p_value).set("p_scales", estimates.p_scales);
  summary.set("r_max", fitted.fit.k.scales.empty() ? kNull : fitted.contrast.r.back());
  summary.set_text("unit", data.unit.name)
      .set_text("per", data.density.name)
      .set_text("verdict", result.verdict_name());
  if (wanted.figure) result.figure = draw(computed);
  return result;
}

Result run(const Settings& settings, const Wanted& wanted, Monitor& monitor) {
  const Data data = load(settings, monitor);
  const Estimates estimates = compute(data, settings, monitor);
  return report({settings, data, estimates}, wanted, monitor);
}

}  // namespace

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
  const std::vector<double>& estimates = estimates.fitted.observed.coefficients;
  std::vector<Parameter> values;
  for (std::size_t j = 0; j < estimates.size(); ++j) {
    const double shift = j == 0 ? std::log(data.density.factor) : 0;
    const Interval limits = estimates.assessment ? estimates.assessment->coefficients[j] : Interval{kNull, kNull};
    values.push_back({j == 0 ? "intercept" : data.covariates[j - 1],
                      estimates[j] + shift,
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
              "in a window, also how their intensity follows rasters; for events on lines, give the transects.",
          .example = "sample_data/scanline_joints.csv model.gpkg --length 168 --model two-scale",
          .question = kWhichModel,
          .essentials = "input window transects model simulations",
          .options = joined({kEvents.all(),
                             {&fit::kModel},
                             kWindow.all(),
                             {&pairs::kCovariates, &kDistanceField, &kSnap},
                             SurveySettings::options(),
                             {&kXField, &kYField, &fit::kMaxDistance, &kPer, &pairs::kCorrection, &pairs::kTrend,
                              &pairs::kTrendBandwidth, &pairs::kReweight, &fit::kSimulations, &kSeed, &kAlpha}}),
          .layers = {fit::kParameters, fit::kKFunction, fit::kSummary},
          .unit_from = &kEvents.path,
          .prepare = prepare<fit::Settings, fit::run>};
}

}  // namespace stipple
