#include "core/analyses/shared/panels.h"
#include "core/analyses/surface/field_output.h"
#include "core/analyses/surface/scan.h"

namespace stipple {
namespace {

using namespace surface;

constexpr Option kScanned =
    option::bandwidth("The kernel's radius (for gaussian, its standard deviation); auto looks at all scales.", "auto");

struct HotspotSettings {
  Settings shared;
  NamedValue bandwidth;
  Testing testing;

  static HotspotSettings from(const Arguments& args) {
    HotspotSettings settings{settings_at_risk(args), args.named(kScanned), testing_from(args)};
    settings.shared.mapped.columns.time = TimeSettings::from(args);
    return settings;
  }
};

void run_hotspots(const HotspotSettings& settings, Report& report) {
  const Data data = load(settings.shared, report);
  check_weights(data);
  const Plot& plot = data.mapped.plots[0];
  const WindowScan found =
      scan_window(data, settings.shared, data.given_bandwidth(settings.bandwidth, report), settings.testing, report);
  const std::span<const Hotspot> hotspots = found.evidence.hotspots();
  const double bandwidth = found.shown->smoother().bandwidth;
  add_scan_layers(found.evidence, bandwidth, data, settings.shared, report);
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
  Panel map = image_panel(cells, data.window(), data.mapped.frame,
                          "Excess over chance, z, within " + data.unit().about(bandwidth, 3), "");
  map.diverging = true;
  if (settings.bandwidth.is("auto"))
    map.key = {"The colours are of one bandwidth. Hotspots are of any, so a small one may lie on blue."};
  for (Series& marks : scan_marks(data, hotspots)) map.series.push_back(std::move(marks));
  report.result.figure = {
      (hotspots.empty() ? "No hotspot" : counted(hotspots.size(), "hotspot")) + ", against " + found.evidence.null_name,
      {std::move(map)}};
}

}  // namespace

Analysis hotspots_analysis() {
  using namespace option;
  return {.name = "hotspots",
          .title = "Hotspots of mapped points",
          .description =
              "Which peaks of a map are more than chance: ranked polygons, each with a p-value that allows "
              "for the whole search. Against uniform points, a population, or controls. With a network or "
              "transects, they are ranked lines. With dates, each says whether it grows or fades.",
          .example = "sample_data/gorilla_nests.geojson hotspots.gpkg --window sample_data/gorilla_sanctuary.geojson",
          .question = kWhereDense,
          .essentials = "input window population population_field other simulations",
          .options = joined({MappedSettings::options(),
                             {&kWeightField, &kScanned, &kKernel},
                             at_risk_options(),
                             TimeSettings::options(),
                             {&kPer, &kRounds, &kSeed, &kAlpha}}),
          .withheld = {&kScales, &kMaxDistance},
          .layers = {kHotspotAreas, kHotspotSummary},
          .unit_from = &kPoints.path,
          .prepare = prepare<HotspotSettings, run_hotspots>};
}

}  // namespace stipple
