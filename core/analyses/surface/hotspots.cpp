#include "core/analyses/shared/hotspot_output.h"
#include "core/analyses/shared/panels.h"
#include "core/analyses/surface/field_output.h"
#include "core/analyses/surface/scan.h"
#include "core/inputs/points/given_trend.h"

namespace stipple {
namespace {

using namespace surface;

constexpr Option kScanned =
    option::bandwidth("The kernel's radius (for gaussian, its standard deviation); auto looks at all scales.", "auto");
constexpr Option kPopulation{.name = "trend",
                             .type = OptionType::Raster,
                             .label = "Population at risk",
                             .help = "A raster that points are expected in proportion to, such as population density."};
constexpr LayerSpec kHotspotAreas("hotspots", "The areas that are denser than chance, ranked",
                                  {field::kHeld, field::kExpected, field::real("area", "Its area"), field::kPeak,
                                   field::kExcess, field::kRank, field::kFoundAt, field::kTotal},
                                  {"areas", "rank"});
constexpr LayerSpec kHotspotSummary(
    "summary", "The test's result",
    {field::kN, field::kOthers, field::kArea, field::whole("n_hotspots", "The number of hotspots"),
     field::real("bandwidth", "The bandwidth of the figure"), field::kKernel, field::kUnit, field::kPer,
     field::real("p_value", "The p-value of the test"),
     field::words("verdict", "`clustered` if any place is denser or emptier than chance, and otherwise `random`"),
     field::kPVerdict});

struct HotspotSettings {
  Settings shared;
  NamedValue bandwidth;
  Testing testing;

  static HotspotSettings from(const Arguments& args) {
    for (const Option* controls : kControls.all()) args.forbid(kPopulation, *controls);
    if (args.is(kPopulation, "auto"))
      throw UsageError("{} auto would take the hotspots for the trend; give a raster, or leave it out", kPopulation);
    HotspotSettings settings{Settings::from(args, &kControls), args.named(kScanned), testing_from(args)};
    settings.shared.mapped.trend = args.named(kPopulation);
    return settings;
  }
};

void run_hotspots(const HotspotSettings& settings, Report& report) {
  const Data data = load(settings.shared, report);
  check_weights(data);
  const Plot& plot = data.mapped.plots[0];
  ScanPlan plan{data.given_bandwidth(settings.bandwidth, report), std::nullopt};
  const auto trend = plot.rasters.empty() ? nullptr : given_trend(plot, data.mapped.frame, false, report);
  plan.trend = trend.get();
  // Against uniform points, the hotspots to report are the peaks of the map that intensity would draw.
  if (!plan.bandwidth && !trend && !plot.sample.second && data.distinct().size() > 1)
    plan.preferred = choose(data, settings.shared, Criterion::Search::Best, report).bandwidth();
  const WindowScan found = scan_window(data, settings.shared, plan, settings.testing, report);

  const std::span<const Hotspot> hotspots = found.evidence.hotspots();
  const double bandwidth = found.shown->smoother().bandwidth;
  report.add(hotspot_layer(kHotspotAreas.table(ShapeKind::Area), hotspots, data.density.factor,
                           !data.pattern().weights.empty(), data.mapped.frame, [](Table& table, const Ground& ground) {
                             table.set("area", ground.size()).add_shape(ground.area->polygons());
                           }));
  Table& summary =
      report.add_summary(kHotspotSummary).set("n", data.pattern().size()).set("area", data.window().area());
  summary.set("n_hotspots", hotspots.size()).set("bandwidth", bandwidth).set("p_value", found.evidence.p_of_scan());
  summary.set_text("kernel", settings.shared.kernel_name)
      .set_text("unit", data.unit().name)
      .set_text("per", data.density.name);
  if (plot.sample.second) summary.set("n_other", plot.sample.second->size());
  record_window(settings.shared.mapped, report);
  if (!report.wants_figure) return;

  const auto cells = [window = plot.window, scan = found.shown, z = found.evidence.scan->z] {
    const Grid grid = figure_grid(*window);
    std::vector<double> values(grid.size());
    parallel_ranges(values.size(), grid.columns, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i)
        values[i] = window->encloses(grid.centre(i)) ? scan->between_cells(z, grid.centre(i)) : kNull;
    });
    return values;
  };
  Panel map =
      image_panel(cells, data.window(), data.unit(), "Excess z at a bandwidth of " + data.unit().show(bandwidth), "");
  map.diverging = true;
  for (Series& marks : scan_marks(data, hotspots)) map.series.push_back(std::move(marks));
  report.result.figure = {hotspots.empty()
                              ? "No hotspot; the peaks are within chance"
                              : counted(hotspots.size(), "hotspot") + ", against " + found.evidence.null_name,
                          {std::move(map)}};
}

}  // namespace

Analysis hotspots_analysis() {
  using namespace option;
  return {.name = "hotspots",
          .title = "Hotspots of mapped points",
          .description =
              "Which peaks of a map are more than chance: ranked polygons, each with a p-value that allows "
              "for the whole search. Against uniform points, a population raster, or controls. With a network or "
              "transects, they are ranked lines.",
          .example = "sample_data/gorilla_nests.geojson hotspots.gpkg --window sample_data/gorilla_sanctuary.geojson",
          .question = kWhereDense,
          .essentials = "input window trend other simulations",
          .options = joined({MappedSettings::options(),
                             {&kWeightField, &kScanned, &kKernel, &kPopulation},
                             kControls.all(),
                             {&kPer, &kRounds, &kSeed, &kAlpha}}),
          .withheld = {&kScales, &kMaxDistance},
          .layers = {kHotspotAreas, kHotspotSummary},
          .unit_from = &kPoints.path,
          .prepare = prepare<HotspotSettings, run_hotspots>};
}

}  // namespace stipple
