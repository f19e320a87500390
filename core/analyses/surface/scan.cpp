#include "core/analyses/surface/scan.h"

#include "core/analyses/shared/panels.h"
#include "core/analyses/shared/plot_null.h"
#include "core/analyses/shared/wording.h"
#include "core/inputs/points/given_trend.h"

namespace stipple::surface {
namespace {

/// Chooses the bandwidths. Below the spacing of evenly spread points they stop at the cells of a population's raster.
std::vector<Smoother> smoothers_for(const Data& data, const Settings& settings, std::optional<double> bandwidth,
                                    const Background& background, double rounding, Monitor& monitor) {
  const auto count = static_cast<double>(data.pattern().size());
  const Window& window = data.window();
  const std::vector<PlotRaster>& rasters = data.mapped.plots[0].rasters;
  const double cell =
      rasters.empty() ? 0 : std::min(rasters[0].cells->cell_side(), std::sqrt(window.area() / (kPi * count)));
  std::vector<Smoother> smoothers = bandwidth
                                        ? std::vector{Smoother{settings.kernel, *bandwidth}}
                                        : bandwidth_ladder(background, std::max(2 * rounding, cell), settings.kernel);
  const double most_cells = std::clamp(500 * count, 2e6, 2e7);
  if (const double cells = PlaneScan::cells_for(window, smoothers[0]); cells > most_cells) {
    throw DataError("{} {} is too small to test in so large a window; raise it to {} or more", kBandwidth,
                    data.unit().show(smoothers[0].bandwidth),
                    data.unit().show(1.01 * smoothers[0].bandwidth * std::sqrt(cells / most_cells)));
  }
  if (!bandwidth && smoothers.back().planar_sd() > std::sqrt(window.area()) / 16 && count > 100 && rounding == 0 &&
      background.resolution() < smoothers.back().planar_sd()) {
    monitor.warning(
        "the window is too scattered to test at bandwidths under {}, so smaller hotspots can be missed; analyse its "
        "parts",
        data.unit().about(smoothers.back().bandwidth));
  }
  return smoothers;
}

void warn_of_empty_ground(std::span<const Hotspot> hotspots, Monitor& monitor) {
  std::vector<std::string> ranks;
  for (std::size_t i = 0; i < hotspots.size(); ++i) {
    if (hotspots[i].ratio() > 50 && hotspots[i].held.expected < 1) ranks.push_back(std::to_string(i + 1));
  }
  if (ranks.empty()) return;
  monitor.warning(
      "next to no population is counted in {} {}, so {} ratio says little about risk; check whether the people there "
      "are visitors",
      ranks.size() > 1 ? "the hotspots" : "hotspot",
      ranks.size() > 6 ? join({ranks.begin(), ranks.begin() + 5}, ", ") + fmt::format(" and {} more", ranks.size() - 5)
                       : join(ranks, ", "),
      ranks.size() > 1 ? "their" : "its");
}

}  // namespace

WindowScan scan_window(const Data& data, const Settings& settings, std::optional<double> bandwidth,
                       const Testing& testing, Report& report) {
  const Frame& frame = data.mapped.frame;
  Plot plot = data.mapped.plots[0];
  const bool has_cases = plot.sample.second.has_value();
  const PlanarRecording recording = recording_of(plot, frame, settings.mapped, data.repeats);
  const double rounding =
      has_cases ? round_alike(plot, data, settings.mapped.origin != WindowOrigin::Given && plot.blocks.empty())
                : recording.coarse_step(data.pattern().size(), data.window());
  describe_rounding(rounding, data.unit(), report);
  if (!has_cases) describe_repeats(data.repeats, "each counts as a point", rounding == 0, report);

  // What is expected.
  Blocks blocks = gather_cases(plot, data.has_population, report);
  const auto trend = plot.rasters.empty() ? nullptr : given_trend(plot, frame, false, report);
  const Background background(
      data.window(), plot.sample, trend ? std::optional(trend->surface(data.pattern().points, report)) : std::nullopt,
      data.has_population ? AtRisk::Population : AtRisk::Controls, rounding > 0 ? recording.grid : std::nullopt);
  const bool weighted = !data.pattern().weights.empty();
  const Null<Sample> null = data.has_population || (has_cases && weighted)
                                ? null_of_counts(plot.sample, data.has_population)
                                : null_for(plot, recording, trend.get(), report);

  // The search.
  const auto moved = has_cases ? std::optional(PointStrips(plot.sample.first)) : std::nullopt;
  PlaneScanner scanner(plot.window, moved ? *moved : data.sorted, background, null,
                       smoothers_for(data, settings, bandwidth, background, rounding, report), std::move(blocks));
  const Evidence evidence{.null_name = null.name, .scan = find_hotspots(scanner, testing, report)};

  const auto where = [&](Position top, const Ground& ground, double error) {
    const Density unit = Density::per_area({}, data.unit()).for_area(ground.size(), data.unit());
    return at_point(top.at, error, frame) + (ground.area ? " and covers " + describe_area(ground.size(), unit, 2) : "");
  };
  describe(
      evidence,
      {.unit = data.unit(), .event = has_cases ? "case" : "point", .weighted = weighted && !has_cases, .where = where},
      report);
  if (!has_cases && !trend && !weighted && rounding == 0)
    warn_if_only_repeats(
        data.repeats, [&] { return verdict_without_repeats(plot, settings.mapped, testing.alpha, report); }, report);
  if (data.has_population || trend) warn_of_empty_ground(evidence.hotspots(), report);
  describe_counts(data, report);
  return {evidence, scanner.scan(evidence.scan->shown)};
}

void add_scan_layers(const Evidence& evidence, double bandwidth, const Data& data, const Settings& settings,
                     Report& report) {
  Table hotspots = hotspot_layer(
      kHotspotAreas.table(ShapeKind::Area), evidence.hotspots(), data.density.factor, !data.pattern().weights.empty(),
      data.mapped.frame,
      [](Table& table, const Ground& ground) { table.set("area", ground.size()).add_shape(ground.area->polygons()); });
  if (const Times& times = data.mapped.columns.times; !times.empty() && evidence.scan)
    add_courses(hotspots, evidence.hotspots(), positions_of(data.pattern().points), data.pattern().rows, times,
                evidence.scan->judgement.testing.alpha, report);
  report.add(with_tops(std::move(hotspots), evidence.hotspots(), data.mapped.frame, &Position::at));
  Table& summary =
      report.add_summary(kHotspotSummary).set("n", data.pattern().size()).set("area", data.window().area());
  summary.set("bandwidth", bandwidth).set("p_value", evidence.p_of_scan()).set_text("kernel", settings.kernel_name);
  summary.set_text("unit", data.unit().name).set_text("per", data.density.name);
  if (evidence.scan) summary.set("n_hotspots", evidence.hotspots().size());
  if (const auto& second = data.mapped.plots[0].sample.second) summary.set("n_other", second->size());
}

std::vector<Series> scan_marks(const Data& data, std::span<const Hotspot> hotspots) {
  const auto rings_of = [](const Ground& ground) {
    std::vector<Path> rings;
    for (const Polygon& polygon : ground.area->polygons()) rings.insert(rings.end(), polygon.begin(), polygon.end());
    return rings;
  };
  std::vector<Series> marks = hotspot_marks(hotspots, Series::Kind::Contour, rings_of, &Position::at);
  marks
      .insert(marks.begin(),
              sparse_dots(data.window(), data.pattern(), data.mapped.plots[0].sample.second ? "case" : "point"))
      ->colour = 1;
  return marks;
}

}  // namespace stipple::surface
