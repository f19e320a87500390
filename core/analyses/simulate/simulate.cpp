#include <numeric>

#include "core/analyses/analysis.h"
#include "core/analyses/shared/panels.h"
#include "core/analyses/simulate/model_options.h"
#include "core/inputs/points/point_records.h"
#include "core/inputs/points/polygon_records.h"
#include "core/inputs/transects/survey.h"

namespace stipple {
namespace {

using namespace option;
using namespace simulate;

constexpr LayerSpec kSimulated{"points", "The simulated points", "points"};

Result in_window(Random& random, const Wishes& wishes, Job& job) {
  if (!job.args.given(kSurveyed.path) || job.args.is(kSurveyed.path, "hull") || job.args.is(kSurveyed.path, "bbox")) {
    throw UsageError("say where to simulate, with polygons as {}, with {} or with {}", kSurveyed.path, kTransects.path,
                     kLength);
  }
  for (const Option* along : {&kIdField, &kLengthField, &kExclude.path, &kExcludeRange})
    job.args.need(*along, kTransects.path);
  PolygonRecords polygons = PolygonRecords::read(kSurveyed, nullptr, job);
  polygons.adopt(stated_crs(job), job);
  check_degrees(polygons.vertices(), polygons.crs, polygons.name);
  const Frame frame(polygons.crs, polygons.vertices(), polygons.crs, std::nullopt, job);
  const auto window = polygons.windows(frame, job)[0];
  const Model model = model_of(frame.unit(), true, window->bounds().diagonal(), job);
  const Habitat habitat = Habitat::of(*window, model.margin());
  check_size(model, habitat.measure, job);
  Path points = job.args.given(kCount) ? scatter(job.args.count(kCount), habitat, nullptr, random, job.monitor)
                                       : realise(model, habitat, random, job.monitor);

  Result result;
  if (wishes.figure) result.figure.panels = {map_panel(*window, points, frame.unit())};
  frame.send_home(points);
  Table& table = result.tables.emplace_back(kSimulated.name, ShapeKind::Point);
  Column x{"x"};
  Column y{"y"};
  for (const Vec2& p : points) {
    x.numbers.push_back(p.x);
    y.numbers.push_back(p.y);
    table.add_shape(std::span(&p, 1));
  }
  table.add_rows(points.size()).add_column(std::move(x)).add_column(std::move(y)).set_crs(frame.home());
  return result;
}

/// The distances on each stretch. Those of one track are cut from one realisation, so that clusters span their gaps.
std::vector<std::vector<double>> distances_on(const Survey& survey, Random& random, Job& job) {
  double observed = 0;
  double longest = 0;
  for (const Survey::Part& part : survey.stretches) observed += part.span.length();
  for (const Track& track : survey.tracks) longest = std::max(longest, track.span().length());
  const Model model = model_of(survey.frame.unit(), false, longest, job);
  const auto add_track = [&](double total, const Track& track) {
    return total + track.span().length() + 2 * model.margin();
  };
  check_size(model, std::accumulate(survey.tracks.begin(), survey.tracks.end(), 0.0, add_track), job);

  std::vector<std::vector<double>> distances;
  std::vector<double> drawn = random.sorted_uniforms(job.args.count(kCount), observed);
  double passed = 0;
  for (std::size_t s = 0; s < survey.stretches.size(); ++s) {
    const auto& [track, span] = survey.stretches[s];
    if (!job.args.given(kCount) && (s == 0 || survey.stretches[s - 1].track != track)) {
      drawn.clear();
      for (const Vec2 p : realise(model, Habitat::of(survey.tracks[track].span(), model.margin()), random, job.monitor))
        drawn.push_back(p.x);
      std::sort(drawn.begin(), drawn.end());
    }
    const double from = job.args.given(kCount) ? passed : span.from;
    auto& own = distances.emplace_back(std::lower_bound(drawn.begin(), drawn.end(), from),
                                       std::lower_bound(drawn.begin(), drawn.end(), from + span.length()));
    for (double& distance : own) distance += span.from - from;
    passed += span.length();
  }
  return distances;
}

Result along_transects(Random& random, const Wishes& wishes, Job& job) {
  const TransectRecords records = TransectRecords::read(job);
  const Survey survey(records, records.crs ? records.crs : stated_crs(job), std::nullopt, job);
  const auto distances = distances_on(survey, random, job);
  Result result;
  Table& table = result.tables.emplace_back(kSimulated.name, survey.drawn() ? ShapeKind::Point : ShapeKind::None);
  Series dots{Series::Kind::Dots};
  for (std::size_t s = 0; s < distances.size(); ++s) {
    const Track& track = survey.tracks[survey.stretches[s].track];
    table.add_rows(distances[s].size()).set_text("transect", survey.ids[track.transect]).set("distance", distances[s]);
    for (const double distance : distances[s]) {
      if (survey.drawn()) table.add_shape(Path{track.point_at(distance)});
      if (!wishes.figure) continue;
      dots.x.push_back(distance);
      dots.y.push_back(static_cast<double>(track.transect + 1));
    }
  }
  table.send_home(survey.frame);
  result.figure.panels = {
      {.x_label = axis_label("Distance", survey.frame.unit()), .y_label = "Transect, in order", .series = {dots}}};
  return result;
}

Result run(Job& job, const Wishes& wishes) {
  check_parameters(job);
  Random random(job.args.count(kSeed), Random::Use::Model, 0);
  Result result =
      (job.args.given(kTransects.path) || job.args.given(kLength) ? along_transects : in_window)(random, wishes, job);
  result.figure.title = fmt::format("Simulated pattern: {}, seed {}", job.args.text(kModel), job.args.text(kSeed));
  job.monitor.summary("{} from the model {}, with seed {}.", counted(result.tables[0].rows(), "simulated point"),
                      job.args.text(kModel), job.args.text(kSeed));
  return result;
}

}  // namespace

Analysis simulate_analysis() {
  return {.name = "simulate",
          .title = "Simulate a point pattern",
          .description =
              "A random, clustered or hard-core pattern, in a window or along transects. It depends on its seed alone.",
          .example =
              "thomas clusters.gpkg --window sample_data/gorilla_sanctuary.geojson --parent-intensity 2 --per km "
              "--cluster-size 15 --sigma 80m --seed 7",
          .options = joined({{&kModel}, parameters(), {&kPer, &kSeed}, survey_options()}),
          .layers = {kSimulated},
          .unit_from = &kSurveyed.path,
          .run = run};
}

}  // namespace stipple
