#include "core/analyses/surface/intensity.h"
#include "core/analyses/shared/panels.h"
#include "core/analyses/shared/wording.h"
#include "core/analyses/surface/trace_map.h"
#include "core/estimators/surface/adaptive_surface.h"
#include "core/estimators/surface/planar_bandwidth.h"
#include "geometry/index/neighbours.h"

namespace stipple {
namespace {

using namespace surface;

using option::kEdge;
constexpr Option kInput = [] {
  Option input = option::kPoints.path;
  input.label = "Points or lines";
  input.help = "The points: a layer, or a table with coordinates. Lines give their length per area.";
  input.holds = "point line table";
  return input;
}();
struct Estimates {
  Smoother smoother;
  std::optional<surface::Choice> choice{};
  bool at_end_of_search = false;      ///< If so, the likelihood was highest at the end of its search.
  bool took_likelihood = false;       ///< If so, that was because Diggle's criterion was open-ended.
  double neighbours = 0;              ///< A point's kernel takes in so many others, on average.
  std::optional<Interval> adapted{};  ///< Adaptive bandwidths lie in this range.
  std::shared_ptr<const Field> field{};
  double widening = 1;  ///< The chosen bandwidth was made so much wider, to suit the points of one period.
};

Estimates choose_bandwidth(const Data& data, const IntensitySettings& settings, Monitor& monitor) {
  const Kernel kernel = settings.shared.kernel;
  const double diagonal = data.window().bounds().diagonal();
  if (const auto given = data.given_bandwidth(settings.bandwidth, monitor)) return {{kernel, *given}};
  if (settings.bandwidth.is("scott")) return {Smoother::with_planar_sd(kernel, scott_sd(data.to_choose_from()))};
  std::optional<surface::Choice> choice;
  if (settings.bandwidth.is("auto")) {
    choice = choose(data, settings.shared, Criterion::Search::Best, monitor);
    if (settings.shared.max_distance || !choice->is_open_ended()) return {{kernel, choice->bandwidth()}, choice};
  }
  const double sd = likelihood_sd(data.to_choose_from(), data.window(), diagonal / 2, monitor);
  return {.smoother = Smoother::with_planar_sd(kernel, sd),
          .at_end_of_search = sd >= diagonal / 2,
          .took_likelihood = choice.has_value()};
}

Estimates compute_lines(const Data& data, const IntensitySettings& settings, Monitor& monitor) {
  if (settings.adaptive || settings.shared.max_distance || settings.bandwidth.is("scott") ||
      settings.bandwidth.is("likelihood")) {
    throw DataError("the input is lines, whose {} is auto or a length, with no {} or {}", kBandwidth, kAdaptive,
                    kMaxDistance);
  }
  const Traces& traces = *data.mapped.traces;
  Smoother smoother = smoother_for(traces, data.window(), settings.shared.kernel);
  smoother.bandwidth =
      plausible_length(settings.bandwidth, {smoother.bandwidth / 100, 2 * data.window().bounds().diagonal()},
                       data.unit(), monitor)
          .value_or(smoother.bandwidth);
  return {.smoother = smoother,
          .field = std::make_shared<IntensitySurface>(data.mapped.plots[0].window,
                                                      PointStrips(quadrature_of(traces, smoother, data.unit())),
                                                      smoother, settings.edge, monitor)};
}

/// Also gives the verdict, since it then takes the sorted points out of the data.
Estimates compute(Data& data, const IntensitySettings& settings, Report& report) {
  if (data.mapped.traces) return compute_lines(data, settings, report);
  Estimates estimates = choose_bandwidth(data, settings, report);
  // The best bandwidth grows as the sixth root of how much fewer the points are.
  if (const Times& times = data.mapped.columns.times; times.count > 1 && !parse_length(settings.bandwidth.value))
    estimates.smoother.bandwidth *= estimates.widening = std::pow(times.count, 1.0 / 6);
  judge(data, settings.shared, report);
  estimates.neighbours = mean_neighbours(data.sorted, 2 * estimates.smoother.planar_sd());
  if (settings.adaptive) {
    auto surface = std::make_shared<AdaptiveSurface>(data.mapped.plots[0].window, data.sorted, estimates.smoother,
                                                     settings.edge != EdgeCorrection::None, report);
    estimates.adapted = surface->bandwidths();
    estimates.field = std::move(surface);
    return estimates;
  }
  estimates.field = std::make_shared<IntensitySurface>(data.mapped.plots[0].window, std::move(data.sorted),
                                                       estimates.smoother, settings.edge, report);
  return estimates;
}

void describe_bandwidth(const Estimates& estimates, const NamedValue& rule, const Unit& unit, Report& report) {
  const std::string length = unit.about(estimates.smoother.bandwidth, parse_length(rule.value) ? 4 : 3);
  if (estimates.took_likelihood) {
    report.note(
        "The bandwidth is {}. It is the likelihood's choice, as Diggle's criterion does well up to the end of its "
        "search.",
        length);
  } else if (rule.is("scott") || rule.is("likelihood")) {
    report.note("{} gives a bandwidth of {}.", rule.is("scott") ? "Scott's rule" : "Likelihood cross-validation",
                length);
  } else {
    report.note("The bandwidth is {}.", length);
  }
  if (estimates.at_end_of_search) warn_of_search_end(false, report);
}

/// Where most kernels stand alone, the map is only the points drawn again.
void warn_of_speckle(const Estimates& estimates, const Data& data, Monitor& monitor) {
  const std::size_t n = data.pattern().size();
  const double others = estimates.neighbours - 2 * static_cast<double>(data.repeats) / static_cast<double>(n);
  if (n < 10 || others >= 1.5) return;
  monitor.warning(
      "the map is mere speckle, as at a bandwidth of {} most points have a peak of their own; for a surface, use {} "
      "scott, likelihood, or a greater length",
      data.unit().about(estimates.smoother.bandwidth, 3), kBandwidth);
}

void run(const IntensitySettings& settings, Report& report) {
  Data data = load(settings.shared, report);
  FieldOutput output(settings.output, kValues, data.mapped, settings.shared.mapped.reading, report);
  const Estimates estimates = compute(data, settings, report);

  const std::optional<Traces>& traces = data.mapped.traces;
  if (traces) describe(*traces, data, report);
  if (estimates.choice) {
    describe(*estimates.choice, data, settings.shared, report);
  } else {
    describe_bandwidth(estimates, settings.bandwidth, data.unit(), report);
  }
  if (estimates.choice && estimates.widening > 1)
    report.note("Each period has fewer points, so the bands have {:.2g} times that bandwidth: {}.", estimates.widening,
                data.unit().about(estimates.smoother.bandwidth, 3));
  if (estimates.adapted) {
    report.note("Adapted to the points, it runs from {}.",
                data.unit().between(estimates.adapted->from, estimates.adapted->to));
  }
  if (report.result.verdict)
    report.note("The map's peaks were not tested one by one; the analysis hotspots does that.");
  warn_of_speckle(estimates, data, report);
  report.record(kBandwidth, estimates.smoother.bandwidth);
  record_window(settings.shared.mapped, report);

  const auto view_in = [&](const Density& density) {
    return FieldView{estimates.field, density.factor,
                     (data.mapped.traces ? data.unit().name + " per " : "per ") + density.name};
  };
  output.add(view_in(data.density),
             {estimates.smoother.kernel, estimates.adapted ? estimates.adapted->from : estimates.smoother.bandwidth},
             report);
  const auto frames = data.mapped.columns.times.empty() ? std::vector<Raster::Frame>()
                                                        : frames_of(data, estimates.smoother, settings.edge, report);
  if (report.result.raster) report.result.raster->frames = frames;
  if (!report.wants_figure) return;
  const FieldView shown = view_in(data.density.for_area(data.window().area(), data.unit()));
  const std::string quantity = traces ? "Length per area" : "Intensity";
  report.result.figure = {
      fmt::format("{} at {} bandwidth of {}", quantity, estimates.adapted ? "an adaptive" : "a",
                  data.unit().about(estimates.smoother.bandwidth, 3)),
      frames.empty() ? std::vector{output.map(
                           shown, quantity, {traces ? series_of(*traces) : sparse_dots(data.window(), data.pattern())})}
                     : frame_panels(frames, shown, data)};
  if (traces || !frames.empty()) return;
  const std::vector<double>& weights = data.pattern().weights;
  const double heaviest = weights.empty() ? 1 : *std::max_element(weights.begin(), weights.end());
  report.result.figure.panels[0].image->lone_peak =
      heaviest * shown.factor / (2 * kPi * square(estimates.smoother.planar_sd()));
}

}  // namespace

Analysis intensity_analysis() {
  return {
      .name = "intensity",
      .title = "Intensity map",
      .description =
          "A heat map in real units, corrected for the window's edge, with a bandwidth chosen from the data. Of lines "
          "such as fracture traces it is the length per area (P21). With a network or transects, it is the intensity "
          "along them. With dates, a raster has a band for each period.",
      .example = "sample_data/gorilla_nests.geojson nests.tif --window sample_data/gorilla_sanctuary.geojson --per km",
      .question = kWhereDense,
      .essentials = "input window weight_field bandwidth per",
      .options = joined(
          {{&kInput},
           MappedSettings::options(),
           {&option::kWeightField, &kBandwidth, &kAdaptive, &option::kKernel, &kMaxDistance, &kEdge, &option::kPer},
           FieldSettings::options(),
           TimeSettings::options()}),
      .withheld = {&option::kScales},
      .layers = {kValues},
      .unit_from = &option::kPoints.path,
      .raster_unless = &kAt.path,
      .prepare = prepare<IntensitySettings, run>,
      .tile = tile_intensity};
}

}  // namespace stipple
