#include "core/analyses/shared/panels.h"
#include "core/analyses/surface/field_output.h"
#include "core/analyses/surface/scan.h"
#include "core/estimators/surface/planar_bandwidth.h"
#include "core/estimators/surface/risk_surface.h"
#include "geometry/base/numbers.h"

namespace stipple {
namespace {

using namespace surface;

constexpr Option kRiskBandwidth = [] {
  Option bandwidth = kBandwidth;
  bandwidth.help =
      "The kernel's standard deviation (for the others than gaussian, its radius); auto or likelihood for the one that "
      "best tells cases from controls, or scott for Scott's rule.";
  return bandwidth;
}();
constexpr Option kRiskKernel = option::defaulting_to(option::kKernel, "gaussian");
constexpr Option kRiskRounds =
    option::simulations_for("How many relabellings the test simulates; 0 for no test.", "199");
constexpr LayerSpec kRisk("risk",
                          "The points or polygons evaluated at, with their fields and the log of the relative risk",
                          {field::kInputs,
                           field::real("log_risk", "The natural log of the relative risk, or its mean over a polygon"),
                           kZoneCount, field::kQueryId},
                          {"graduated", "log_risk"}, {.needs = &kAt.path});

struct RiskSettings {
  Settings shared;
  FieldSettings output;
  NamedValue bandwidth;
  Testing testing;

  static RiskSettings from(const Arguments& args) {
    RiskSettings settings{settings_at_risk(args), FieldSettings::from(args), args.named(kRiskBandwidth),
                          testing_from(args)};
    if (const MappedSettings& input = settings.shared.mapped; !input.other && !input.population && !input.trend) {
      throw UsageError(
          "a risk needs controls or a population; give {} or {}, or pick controls from the input with {} or {}",
          kControls.path, kPopulation.path, option::kCases, kControls.where);
    }
    return settings;
  }
};

/// Returns the cases with their controls. A population becomes many controls to each case, spread over its ground.
Sample cases_and_controls(const Data& data) {
  constexpr double kPlaces = 20'000;
  constexpr double kControlsToCase = 100;
  const Plot& plot = data.mapped.plots[0];
  if (!data.has_population && plot.sample.second) return plot.sample;
  Pattern people = plot.blocks.empty() ? plot.sample.second.value_or(Pattern{}) : Pattern{};
  for (std::size_t i = 0; i < plot.blocks.size(); ++i) {
    const Path own = lattice_in(*plot.blocks[i], 8 + kPlaces * plot.blocks[i]->area() / data.window().area());
    people.points.insert(people.points.end(), own.begin(), own.end());
    people.weights.resize(people.size(), plot.sample.second->weights[i] / static_cast<double>(own.size()));
  }
  for (const PlotRaster& raster : plot.rasters) {
    people.points = lattice_in(data.window(), 5 * kPlaces);
    for (const Vec2 p : people.points) people.weights.push_back(raster.cells->at(p));
  }
  people.retain([&](std::size_t i) { return people.weights[i] > 0; });
  const double cases = WeightSums(data.pattern().size(), data.pattern().weights).total;
  people.weights = scaled(people.weights, kControlsToCase * cases / WeightSums(0, people.weights).total);
  return {data.pattern(), std::move(people)};
}

struct RiskBandwidth {
  Smoother smoother;
  bool is_given = false;
  bool at_end_of_search = false;
};

RiskBandwidth bandwidth_of_risk(const Data& data, const Sample& sample, const RiskSettings& settings, Report& report) {
  const Kernel kernel = settings.shared.kernel;
  if (const auto given = data.given_bandwidth(settings.bandwidth, report)) return {{kernel, *given}, true};
  const PointStrips& cases = data.to_choose_from();
  if (settings.bandwidth.is("scott"))
    return {Smoother::with_planar_sd(kernel, scott_sd(PointStrips(sample.pooled()).merged()))};
  const PointStrips controls = PointStrips(*sample.second).merged();
  if (controls.size() < 2)
    throw DataError("one place of controls is too few to choose a bandwidth; give a length as {}", kBandwidth);
  const double top = data.window().bounds().diagonal() / 4;
  constexpr double kSecondsAPoint = 4e-5;
  report.foretell_work("likelihood", kSecondsAPoint * static_cast<double>(cases.size() + controls.size()));
  const double sd = risk_sd(cases, controls, top, report);
  return {Smoother::with_planar_sd(kernel, sd), false, sd >= top};
}

/// The spread of the risk, on a lattice over the window.
struct RiskRange {
  Interval usual;  ///< The risk itself is in this range over nine tenths of the map.
  double empty_share = 0;
};

RiskRange range_of_risk(const Field& risk, const Data& data, const Smoother& smoother, Monitor& monitor) {
  Muted quiet(&monitor);
  std::vector<double> values = risk.at(lattice_in(data.window(), 4000), quiet);
  const auto places = static_cast<double>(values.size());
  std::erase_if(values, [](double value) { return std::isnan(value); });
  if (values.empty()) {
    throw DataError("at a bandwidth of {} the controls are too few to give a risk anywhere; raise {}, or add controls",
                    data.unit().show(smoother.bandwidth), kBandwidth);
  }
  std::sort(values.begin(), values.end());
  const std::size_t tail = values.size() / 20;
  return {{std::exp(values[tail]), std::exp(values[values.size() - 1 - tail])},
          1 - static_cast<double>(values.size()) / places};
}

void run_risk(const RiskSettings& settings, Report& report) {
  const Data data = load(settings.shared, report);
  const Plot& plot = data.mapped.plots[0];
  check_weights(data);
  FieldOutput output(settings.output, kRisk, data.mapped, settings.shared.mapped.reading, report);

  const Sample sample = cases_and_controls(data);
  const auto [smoother, is_given, at_end_of_search] = bandwidth_of_risk(data, sample, settings, report);
  const FieldView view{std::make_shared<RiskSurface>(plot.window, sample, smoother), 1, ""};
  const RiskRange range = range_of_risk(*view.field, data, smoother, report);
  const auto given = is_given ? std::optional(smoother.bandwidth) : std::nullopt;
  const Evidence evidence =
      settings.testing ? scan_window(data, settings.shared, given, settings.testing, report).evidence : Evidence{};

  if (!settings.testing) describe_counts(data, report);
  report.note(
      "The map holds the log of the relative risk, at a bandwidth of {}. Over nine tenths of it that risk is from "
      "{:.2g} to {:.2g}.",
      data.unit().about(smoother.bandwidth, 3), range.usual.from, range.usual.to);
  if (range.empty_share > 0)
    report.notice("{:.2g}% of the window has too few controls near to say, and is null", 100 * range.empty_share);
  if (at_end_of_search) report.notice("the widest bandwidth that was tried predicts best, so the map is nearly flat");
  report.record(kBandwidth, smoother.bandwidth);
  record_window(settings.shared.mapped, report);
  output.add(view, smoother, report);
  add_scan_layers(evidence, smoother.bandwidth, data, settings.shared, report);
  if (!report.wants_figure) return;

  report.result.figure = {"Relative risk at a bandwidth of " + data.unit().about(smoother.bandwidth, 3) +
                              (report.has_verdict(Verdict::Random) ? "; no place stands out in the test" : ""),
                          {output.map(view, "Log of the relative risk: 0.7 is twice, \u22120.7 half",
                                      scan_marks(data, evidence.hotspots()))}};
  report.result.figure.panels[0].diverging = true;
}

}  // namespace

Analysis risk_analysis() {
  using namespace option;
  return {.name = "risk",
          .title = "Relative risk map",
          .description =
              "Where cases are common or rare beside controls or a population: a map of the log of their relative "
              "risk, with one "
              "bandwidth chosen for the ratio, and its hotspots. A GeoPackage holds both.",
          .example =
              "sample_data/gorilla_nests.geojson risk.tif --window sample_data/gorilla_sanctuary.geojson "
              "--where \"season = 'dry'\" --other-where \"season = 'rainy'\"",
          .question = kWhereDense,
          .essentials = "input other population population_field window simulations",
          .options = joined({MappedSettings::options(),
                             at_risk_options(),
                             {&kWeightField, &kRiskBandwidth, &kRiskKernel},
                             FieldSettings::options(),
                             {&kRiskRounds, &kSeed, &kAlpha}}),
          .withheld = {&kScales, &kMaxDistance, &kPer},
          .layers = {kRisk, kRiskAreas, kHotspotSummary},
          .unit_from = &kPoints.path,
          .raster_unless = &kAt.path,
          .diverging = true,
          .prepare = prepare<RiskSettings, run_risk>};
}

}  // namespace stipple
