#include "core/analyses/surface/at_risk.h"

#include "core/inference/nulls/plane_nulls.h"
#include "core/inputs/points/population.h"

namespace stipple::surface {
namespace {

/// Controls stand for the ground around them if there are several to a place, and most cases lie elsewhere. Against
/// them as they are, each case would be alone in a place with no one else.
bool are_counted_by_block(const Sample& sample) {
  constexpr double kFewestToPlace = 4;
  const PointStrips controls(*sample.second);
  const double individuals = WeightSums(sample.second->size(), sample.second->weights).total;
  if (individuals < kFewestToPlace * static_cast<double>(controls.size() - controls.repeats())) return false;
  const auto is_apart = [&](Vec2 p) { return controls.nearest(p) > controls.bounds().rounding(); };
  return 2 * std::count_if(sample.first.points.begin(), sample.first.points.end(), is_apart) >
         std::ssize(sample.first.points);
}

}  // namespace

Options at_risk_options() {
  return joined({{&kPopulationRaster}, SecondType::options(kControls), kPopulation.all(), {&kPopulationField}});
}

Settings settings_at_risk(const Arguments& args) {
  for (const Option* controls : SecondType::options(kControls)) {
    args.forbid(kPopulationRaster, *controls);
    args.forbid(kPopulation.path, *controls);
  }
  args.forbid(kPopulation.path, kPopulationRaster);
  if (args.is(kPopulationRaster, "auto"))
    throw UsageError("{} auto would take the hotspots for the trend; give a raster, or leave it out",
                     kPopulationRaster);
  for (const Option* part : {&kPopulation.layer, &kPopulation.where}) {
    if (args.given(*part) && !args.given(kPopulationField)) throw UsageError("{} needs {}", *part, kPopulationField);
  }
  if (args.given(kPopulationField) && !args.given(kPopulation.path))
    throw UsageError("{} needs {}", kPopulationField, kPopulation.path);

  Settings settings = Settings::from(args, &kControls);
  settings.mapped.population_field = args.named(kPopulationField);
  settings.mapped.population = kPopulation.chosen(args);
  if (!args.given(kPopulationField)) {
    settings.mapped.population.path.value.clear();
    settings.mapped.trend = args.named(args.given(kPopulation.path) ? kPopulation.path : kPopulationRaster);
  }
  return settings;
}

void check_weights(const Data& data) {
  const Sample& sample = data.mapped.plots[0].sample;
  const auto is_weightless = [](const Pattern& type) { return count_zeros(type.weights) == type.size(); };
  if (is_weightless(sample.first) || (sample.second && is_weightless(*sample.second))) {
    throw DataError("all the {} have a weight of 0; check {}",
                    is_weightless(sample.first) ? "points"
                    : data.has_population       ? "points of the population"
                                                : "controls",
                    data.has_population && !is_weightless(sample.first) ? kPopulationField : option::kWeightField);
  }
}

double round_alike(Plot& plot, const Data& data, bool window_from_points) {
  const Window& window = data.window();
  for (const Pattern* type : {&plot.sample.first, &*plot.sample.second}) {
    const std::size_t repeats = type == &plot.sample.first || !data.has_population ? PointStrips(*type).repeats() : 0;
    if (repeats == 0) continue;
    const auto recording = PlanarRecording::of(type->points, window, window_from_points, repeats,
                                               data.mapped.frame.reprojection(window.bounds()));
    const double step = recording.coarse_step(type->size(), window);
    if (!recording.grid || step == 0) continue;
    if (!plot.blocks.empty()) {
      round_population(*recording.grid, plot);
      return step;
    }
    // What is on the grid already stays there.
    for (Vec2& p : (type == &plot.sample.first ? *plot.sample.second : plot.sample.first).points) {
      const Vec2 node = recording.grid->nearest(p);
      p = norm(node - p) < step / 100 ? p : recording.rounded(p);
    }
    return step;
  }
  return 0;
}

Blocks gather_cases(Plot& plot, bool has_population, Monitor& monitor) {
  if (!plot.sample.second || !(has_population || are_counted_by_block(plot.sample))) return {};
  if (plot.blocks.empty()) {
    if (has_population) plot.sample.second->retain([&](std::size_t i) { return plot.sample.second->weights[i] > 0; });
    monitor.notice(
        "{} for the ground nearest to it, so the test counts each case at the nearest, and sees nothing smaller",
        has_population ? "each point of the population stands" : "the controls are counted in few places; each stands");
  }
  plot.sample.first = moved_to_blocks(plot);
  Blocks blocks{plot.sample.second->points};
  for (const auto& ground : plot.blocks) blocks.shapes.push_back(ground->polygons());
  return blocks;
}

Null<Sample> null_of_counts(const Sample& sample, bool has_population) {
  constexpr double kMostPicked = 1e7;
  const std::vector<double> counts = has_population ? sample.first.weights : sample.pooled().weights;
  const auto broken = std::find_if(counts.begin(), counts.end(), [](double w) { return w != std::floor(w); });
  if (broken != counts.end()) {
    throw DataError("with {}, the test takes {} for numbers of individuals, but one is {}; give whole numbers",
                    has_population ? "a population" : "controls", option::kWeightField, *broken);
  }
  if (has_population) return cases_by_population(sample);
  const double fewer = std::min(WeightSums(0, sample.first.weights).total, WeightSums(0, sample.second->weights).total);
  if (fewer > kMostPicked) {
    throw DataError("the cases and the controls both number over the limit of {:.0f} for the test; check {}",
                    kMostPicked, option::kWeightField);
  }
  return random_cases(sample);
}

}  // namespace stipple::surface
