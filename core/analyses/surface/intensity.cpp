#include "core/analyses/analysis.h"
#include "core/analyses/shared/panels.h"
#include "core/analyses/surface/choice.h"
#include "core/analyses/surface/field_output.h"
#include "core/estimators/surface/intensity_surface.h"
#include "core/estimators/surface/planar_bandwidth.h"
#include "geometry/index/neighbours.h"

namespace stipple {
namespace {

using namespace surface;

/// The choices are in the order of the EdgeCorrection enumeration.
using option::kEdge;
constexpr LayerSpec kValues{"intensity", "The points evaluated at, with their fields and the intensity",
                            "graduated", "intensity",
                            false,       &kAt.path};

struct IntensitySettings {
  Settings shared;
  FieldSettings output;
  Setting bandwidth;
  EdgeCorrection edge;

  static IntensitySettings from(const Arguments& args) {
    if (args.given(kMaxDistance) && !args.is(kBandwidth, "auto"))
      throw UsageError("{} needs {} auto", kMaxDistance, kBandwidth);
    return {Settings::from(args), FieldSettings::from(args), args.setting(kBandwidth),
            static_cast<EdgeCorrection>(args.choice(kEdge))};
  }
};

struct Findings {
  Smoother smoother;
  std::optional<surface::Choice> choice{};
  bool at_end_of_search = false;  ///< Of the likelihood.
  std::optional<Judgement> judgement{};
  double neighbours = 0;  ///< How many other points a point's kernel takes in, on average.
  std::shared_ptr<const Field> field{};
};

Findings choose_bandwidth(const Data& data, const IntensitySettings& settings, Monitor& monitor) {
  const Kernel kernel = settings.shared.kernel;
  const double diagonal = data.window().bounds().diagonal();
  const double spacing = std::sqrt(data.window().area() / static_cast<double>(data.pattern().size()));
  if (const auto given = plausible_length(settings.bandwidth, {spacing / 100, 2 * diagonal}, data.unit(), monitor))
    return {{kernel, *given}};
  if (settings.bandwidth.is("scott")) return {Smoother::with_planar_sd(kernel, scott_sd(data.distinct().pattern()))};
  if (settings.bandwidth.is("likelihood")) {
    const double sd = likelihood_sd(data.distinct(), data.window(), diagonal / 2, monitor);
    return {.smoother = Smoother::with_planar_sd(kernel, sd), .at_end_of_search = sd >= diagonal / 2};
  }
  const surface::Choice choice = choose(data, settings.shared, monitor);
  return {{kernel, choice.bandwidth()}, choice};
}

/// Takes the sorted points out of the data.
Findings compute(Data& data, const IntensitySettings& settings, Monitor& monitor) {
  Findings findings = choose_bandwidth(data, settings, monitor);
  findings.judgement = judge(data, settings.shared, monitor);
  findings.neighbours = mean_neighbours(data.sorted, 2 * findings.smoother.planar_sd());
  findings.field = std::make_shared<IntensitySurface>(data.mapped.plots[0].window, std::move(data.sorted),
                                                      findings.smoother, settings.edge, monitor);
  return findings;
}

void describe_bandwidth(const Findings& findings, const Setting& rule, const Unit& unit, Monitor& monitor) {
  const std::string length = unit.show(findings.smoother.bandwidth);
  if (rule.is("scott") || rule.is("likelihood")) {
    monitor.summary("{} gives a bandwidth of {}.", rule.is("scott") ? "Scott's rule" : "Likelihood cross-validation",
                    length);
  } else {
    monitor.summary("The bandwidth is {}.", length);
  }
  if (findings.at_end_of_search)
    monitor.warning("the likelihood is highest at the large end of its search, so the map is nearly flat");
}

/// Where most kernels stand alone, the map is only the points drawn again.
void warn_of_speckle(const Findings& findings, const Data& data, Monitor& monitor) {
  const std::size_t n = data.pattern().size();
  const double others = findings.neighbours - 2 * static_cast<double>(data.repeats) / static_cast<double>(n);
  if (n < 10 || others >= 1.5) return;
  monitor.warning(
      "the map is mere speckle, as at a bandwidth of {} most points have a peak of their own; for a surface, use {} "
      "scott, likelihood, or a greater length",
      data.unit().show(findings.smoother.bandwidth), kBandwidth);
}

Result run(const IntensitySettings& settings, const Wanted& wanted, Monitor& monitor) {
  Data data = load(settings.shared, monitor);
  std::optional<QueryPoints> places;
  if (settings.output.at) {
    places = QueryPoints::read(settings.output.at, kValues.name, {std::string(kValues.style_field)}, data.mapped.frame,
                               settings.shared.mapped.reading, monitor);
  }

  const Findings findings = compute(data, settings, monitor);

  Result result;
  report(data, findings.judgement, settings.shared, result, monitor);
  if (findings.choice) {
    report(*findings.choice, data, settings.shared, result, monitor);
  } else {
    describe_bandwidth(findings, settings.bandwidth, data.unit(), monitor);
  }
  warn_of_speckle(findings, data, monitor);
  result.note(kBandwidth, findings.smoother.bandwidth);
  const FieldView view{findings.field, data.density.factor, "per " + data.density.name};
  if (places) {
    result.tables.push_back(values_at(view, std::move(*places), monitor));
  } else {
    add_raster(view, data.window(), findings.smoother, data.mapped.frame, settings.output, result, monitor);
  }
  if (wanted.figure) {
    Panel map = map_panel(data.window(), data.pattern().points, data.unit());
    add_image(map, view, data.window(), "Intensity");
    result.figure = {"Intensity at a bandwidth of " + data.unit().show(findings.smoother.bandwidth) +
                         (result.verdict == Verdict::Random ? "; the peaks are within chance" : ""),
                     {std::move(map)}};
  }
  return result;
}

}  // namespace

Analysis intensity_analysis() {
  return {
      .name = "intensity",
      .title = "Intensity map",
      .description =
          "A heat map in real units, corrected for the window's edge, with a bandwidth chosen from the data.",
      .example = "sample_data/gorilla_nests.geojson nests.tif --window sample_data/gorilla_sanctuary.geojson --per km",
      .options = joined({MappedSettings::options(),
                         {&option::kWeightField, &kBandwidth, &option::kKernel, &kMaxDistance, &kEdge, &option::kPer},
                         FieldSettings::options()}),
      .layers = {kValues},
      .unit_from = &option::kPoints.path,
      .raster_unless = &kAt.path,
      .prepare = prepare<IntensitySettings, run>};
}

}  // namespace stipple
