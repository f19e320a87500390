#include "core/analyses/shared/panels.h"
#include "core/analyses/shared/testing.h"
#include "core/analyses/surface/field_output.h"
#include "core/analyses/surface/scan_test.h"
#include "core/estimators/surface/window_field.h"
#include "core/inputs/points/given_trend.h"

namespace stipple {
namespace {

using namespace surface;

constexpr Option kScanned{
    .name = "bandwidth",
    .type = OptionType::Length,
    .label = "Bandwidth",
    .help = "The kernel's radius (for gaussian, its standard deviation); auto looks at all scales.",
    .fallback = "auto",
    .words = "auto",
    .least = kAboveZero};
constexpr Option kPopulation{.name = "trend",
                             .type = OptionType::Raster,
                             .label = "Population at risk",
                             .help = "A raster that points are expected in proportion to, such as population density."};
constexpr Option kRounds = option::simulations_for("How many patterns the test simulates.", "999", 1);
constexpr LayerSpec kHotspotAreas{"hotspots", "The areas that are denser than chance, ranked", "areas", "rank"};
constexpr LayerSpec kHotspotSummary{"summary", "The test's result"};

struct HotspotSettings {
  Settings shared;
  NamedValue bandwidth;
  Testing testing;

  static HotspotSettings from(const Arguments& args) {
    for (const Option* controls : kControls.all()) args.forbid(kPopulation, *controls);
    if (args.is(kPopulation, "auto"))
      throw UsageError("{} auto would take the hotspots for the trend; give a raster, or leave it out", kPopulation);
    HotspotSettings settings{Settings::from(args, &kControls), args.named(kScanned), *testing_from(args, kRounds)};
    settings.shared.mapped.trend = args.named(kPopulation);
    return settings;
  }
};

/// The z of the test's cells, smoothly between their centres.
class ExcessField : public WindowField {
 public:
  ExcessField(std::shared_ptr<const Window> area, const PlaneHotspots& found)
      : WindowField(std::move(area)), found_(found) {}

  std::string_view name() const override { return "z"; }

 private:
  double between_cells(Vec2 p) const { return found_.scan->between_cells(found_.z, p); }
  void fill(const Grid& tile, std::span<double> values) const override {
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = between_cells(tile.centre(i));
  }
  std::vector<double> inside_at(std::span<const Vec2> places, Monitor& /*monitor*/) const override {
    std::vector<double> values(places.size());
    std::transform(places.begin(), places.end(), values.begin(), [&](Vec2 p) { return between_cells(p); });
    return values;
  }

  const PlaneHotspots& found_;
};

ScanTest find_hotspots(const Data& data, const HotspotSettings& settings, Monitor& monitor) {
  check_weights(data);
  const Plot& plot = data.mapped.plots[0];
  ScanPlan plan{data.given_bandwidth(settings.bandwidth, monitor), std::nullopt};
  const auto trend = plot.rasters.empty() ? nullptr : given_trend(plot, data.mapped.frame, false, monitor);
  plan.trend = trend.get();
  // Against uniform points, the hotspots to report are the peaks of the map that intensity would draw.
  if (!plan.bandwidth && !trend && !plot.sample.second && data.sorted.merged().size() > 1)
    plan.preferred = choose(data, settings.shared, Criterion::Search::Best, monitor).bandwidth();
  return scan_test(data, settings.shared, plan, settings.testing, monitor);
}

Table hotspot_areas(const ScanTest& test, const Data& data) {
  Table table(kHotspotAreas.name, ShapeKind::Area);
  // A table without rows still has its fields.
  const auto add = [&](std::size_t rows, const PlaneHotspot& hotspot) {
    table.add_rows(rows).set_count("n", hotspot.count).set("expected", hotspot.expected);
    table.set("area", hotspot.area ? hotspot.area->area() : kNull).set("peak", hotspot.peak * data.density.factor);
    table.set("z", hotspot.z).set("p_value", hotspot.p_value).set_count("rank", table.rows());
    table.set("bandwidth", hotspot.smoother.bandwidth);
    if (!data.pattern().weights.empty()) table.set("weight", hotspot.weight);
    if (hotspot.area) table.add_shape(hotspot.area->polygons());
  };
  add(0, {});
  for (const PlaneHotspot& hotspot : test.found.hotspots) add(1, hotspot);
  table.to_output_crs(data.mapped.frame);
  return table;
}

Result run_hotspots(const HotspotSettings& settings, const Wanted& wanted, Monitor& monitor) {
  const Data data = load(settings.shared, monitor);
  const ScanTest test = find_hotspots(data, settings, monitor);
  describe(test, data, monitor);
  describe_counts(data, monitor);

  const Plot& plot = data.mapped.plots[0];
  Result result{{hotspot_areas(test, data), Table(kHotspotSummary.name)}};
  result.verdict = test.verdict;
  Table& summary = result.tables[1].add_rows(1).set_count("n", data.pattern().size());
  if (plot.sample.second) summary.set_count("n_other", plot.sample.second->size());
  summary.set("area", data.window().area()).set_count("n_hotspots", test.found.hotspots.size());
  summary.set("bandwidth", test.found.scan->smoother().bandwidth).set_text("kernel", settings.shared.kernel_name);
  summary.set_text("unit", data.unit().name).set_text("per", data.density.name);
  summary.set("p_value", test.found.p_value).set_text("verdict", result.verdict_name());
  note_window(settings.shared.mapped, result);
  if (!wanted.figure) return result;

  // The field lives no longer than the test.
  const auto cells = [z = ExcessField(plot.window, test.found).on_grid(figure_grid(data.window()))] { return z; };
  Panel map = image_panel(cells, data.window(), data.unit(),
                          "Excess z at a bandwidth of " + data.unit().show(test.found.scan->smoother().bandwidth), "");
  map.diverging = true;
  map.series.push_back(sparse_dots(data.window(), data.pattern(), plot.sample.second ? "case" : "point"));
  map.series.back().colour = 1;
  for (Series& marks : hotspot_marks(test)) map.series.push_back(std::move(marks));
  result.figure = {test.found.hotspots.empty()
                       ? "No hotspot; the peaks are within chance"
                       : counted(test.found.hotspots.size(), "hotspot") + ", against " + test.null_name,
                   {std::move(map)}};
  return result;
}

}  // namespace

Analysis hotspots_analysis() {
  using namespace option;
  return {.name = "hotspots",
          .title = "Hotspots of mapped points",
          .description =
              "Which peaks of a map are more than chance: ranked polygons, each with a p-value that allows "
              "for the whole search. Against uniform points, a population raster, or controls.",
          .example = "sample_data/gorilla_nests.geojson hotspots.gpkg --window sample_data/gorilla_sanctuary.geojson",
          .question = kWhereDense,
          .essentials = "input window trend other simulations",
          .options = joined({MappedSettings::options(),
                             {&kWeightField, &kScanned, &kKernel, &kPopulation},
                             kControls.all(),
                             {&kPer, &kRounds, &kSeed, &kAlpha}}),
          .layers = {kHotspotAreas, kHotspotSummary},
          .unit_from = &kPoints.path,
          .prepare = prepare<HotspotSettings, run_hotspots>};
}

}  // namespace stipple
