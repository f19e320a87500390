#include "core/analyses/analysis.h"
#include "core/analyses/shared/panels.h"
#include "core/analyses/surface/choice.h"
#include "core/analyses/surface/grid_options.h"
#include "core/estimators/surface/intensity_surface.h"
#include "core/estimators/surface/planar_bandwidth.h"
#include "core/inputs/points/query_points.h"
#include "geometry/index/point_strips.h"

namespace stipple {
namespace {

using namespace surface;

/// The choices are in the order of the EdgeCorrection enumeration.
constexpr Option kEdge{
    .name = "edge",
    .type = OptionType::Choice,
    .label = "Edge correction",
    .help = "Correct at each location, which leaves a uniform pattern flat; or at each event, which keeps the total.",
    .fallback = "location",
    .words = "location event none",
    .advanced = true};
constexpr option::Dataset kAt{
    {.name = "at",
     .type = OptionType::Vector,
     .label = "Points to evaluate at",
     .help = "Points to evaluate at. The result is then a layer with their fields, not a raster.",
     .holds = "point table"},
    "at_layer",
    "at_where"};
constexpr LayerSpec kValues{"intensity", "The points evaluated at, with their fields and the intensity",
                            "graduated", "intensity",
                            false,       &kAt.path};

double choose_bandwidth(const Sample& sample, Job& job) {
  const Box& box = sample.window().bounds();
  const double spacing = std::sqrt(sample.window().area() / static_cast<double>(sample.pattern().size()));
  if (const auto given = plausible_length(kBandwidth, spacing / 100, 2 * box.diagonal(), sample.unit(), job)) {
    job.monitor.summary("The bandwidth is {}.", sample.unit().show(*given));
    return *given;
  }
  if (job.args.is(kBandwidth, "auto")) return surface::Choice(sample, job).bandwidth();

  const Pattern merged = sample.distinct(job);
  const bool scott = job.args.is(kBandwidth, "scott");
  const double top = box.diagonal() / 2;
  const double sd = scott ? scott_sd(merged)
                          : likelihood_sd(merged, sample.window(),
                                          {std::min(median_neighbour_distance(merged) / 2, top / 2), top}, job.monitor);
  const double bandwidth = Smoother::with_planar_sd(sample.kernel, sd).bandwidth;
  job.monitor.summary("{} gives a bandwidth of {}.", scott ? "Scott's rule" : "Likelihood cross-validation",
                      sample.unit().show(bandwidth));
  if (sd >= top)
    job.monitor.warning(
        "the likelihood is highest at the large end of its search, which usually means that the points are not "
        "aggregated");
  return bandwidth;
}

Table evaluate_at(const IntensitySurface& surface, const Sample& sample, Job& job) {
  QueryPoints query = QueryPoints::read(kAt, kValues.name, kValues.style_field, sample.mapped.frame, job);
  const std::vector<double> values = surface.at(query.points, job.monitor);
  const auto nulls =
      static_cast<std::size_t>(std::count_if(values.begin(), values.end(), [](double v) { return std::isnan(v); }));
  if (nulls == values.size()) throw DataError("no point of {} is inside the window; check its CRS", kAt.path);
  if (nulls > 0)
    job.monitor.warning("the intensity is null at {} of {} outside the window or without a position",
                        counted(nulls, "point"), kAt.path);
  query.table.set(kValues.style_field, scaled(values, sample.density.factor));
  return std::move(query.table);
}

Result run(Job& job, const Wishes& wishes) {
  for (const Option* grid : grid_options()) job.args.forbid(kAt.path, *grid);
  for (const Option* part : {&kAt.layer, &kAt.where}) job.args.need(*part, kAt.path);
  if (job.args.given(kMaxDistance) && !job.args.is(kBandwidth, "auto"))
    throw UsageError("{} needs {} auto", kMaxDistance, kBandwidth);
  check_grid_options(job);

  const Sample sample(job);
  const Smoother smoother{sample.kernel, choose_bandwidth(sample, job)};
  job.args.settle(kBandwidth, smoother.bandwidth);
  const auto surface =
      std::make_shared<const IntensitySurface>(sample.mapped.plots[0].window, sample.pattern(), smoother,
                                               static_cast<EdgeCorrection>(job.args.choice(kEdge)), job.monitor);
  const auto values = [surface, factor = sample.density.factor](const Grid& grid) {
    return scaled(surface->on_grid(grid), factor);
  };
  const std::string unit = "per " + sample.density.name;

  Result result;
  if (job.args.given(kAt.path)) {
    result.tables.push_back(evaluate_at(*surface, sample, job));
  } else {
    result.raster = Raster{choose_grid(sample.window(), smoother, sample.unit(), job), sample.mapped.frame.measuring(),
                           unit, values};
  }
  if (wishes.figure) {
    constexpr double kCellsAcross = 1200;
    const Box& box = sample.window().bounds();
    const Grid grid = Grid::covering(box, box.longer_side() / kCellsAcross);
    Panel map = map_panel(sample.window(), sample.pattern().points, sample.unit());
    map.image = Image{grid, values(grid), "Intensity (" + unit + ")"};
    result.figure = {"Intensity at a bandwidth of " + sample.unit().show(smoother.bandwidth), {std::move(map)}};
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
      .options = joined({mapped_point_options(),
                         {&option::kWeightField, &kBandwidth, &option::kKernel, &kMaxDistance, &kEdge, &option::kPer},
                         grid_options(),
                         kAt.all()}),
      .layers = {kValues},
      .unit_from = &option::kPoints.path,
      .raster_unless = &kAt.path,
      .run = run};
}

}  // namespace stipple
