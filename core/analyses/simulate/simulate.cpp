#include <numeric>
#include <variant>

#include "core/analyses/analysis.h"
#include "core/analyses/shared/panels.h"
#include "core/analyses/simulate/model_options.h"
#include "core/inputs/networks/network_survey.h"
#include "core/inputs/points/polygon_records.h"
#include "core/inputs/transects/survey.h"

namespace stipple {
namespace {

using namespace option;
using namespace simulation;

constexpr LayerSpec kSimulated("points", "The simulated points",
                               {field::words("transect", "The transect's name, or its feature id", "Along transects"),
                                field::whole("line", "The line's feature id", "On a network"),
                                field::real("distance", "The distance along it", "On lines"),
                                field::real("x y", "The coordinates", "In a window or on a network")},
                               {"points"});

struct AreaSettings {
  Reading reading;
  SourceChoice window;
};

struct NetworkSettings {
  SurveySettings lines;
  JoinSettings joins;
};

struct Settings {
  ModelSettings model;
  std::uint64_t seed;
  std::variant<AreaSettings, SurveySettings, NetworkSettings> domain;

  static Settings from(const Arguments& args) {
    const ModelSettings model = ModelSettings::from(args);
    for (const Option* part : {&kJoin, &kLevelField, &kNetwork.layer, &kNetwork.where}) args.need(*part, kNetwork.path);
    if (args.given(kNetwork.path)) {
      for (const Option* along : joined({{&kTransects.path, &kLength, &kEnd, &kIdField, &kExcludeRange, &kHardCore},
                                         SurveySettings::line_options()}))
        args.forbid(*along, kNetwork.path);
      check_per_length(model.per);
      return {model, args.count(kSeed), NetworkSettings{network_lines(args, kNetwork), JoinSettings::from(args)}};
    }
    if (args.given(kTransects.path) || args.given(kLength) || args.given(kEnd)) {
      check_per_length(model.per);
      return {model, args.count(kSeed), SurveySettings::from(args)};
    }
    if (!args.given(kSurveyed.path)) {
      throw UsageError("say where to simulate, with polygons as {}, with {}, {} or {}", kSurveyed.path, kNetwork.path,
                       kTransects.path, kLength);
    }
    for (const Option* along : joined({{&kIdField, &kExclude.path, &kExcludeRange}, SurveySettings::line_options()}))
      args.need(*along, kTransects.path);
    return {model, args.count(kSeed), AreaSettings{Reading::from(args), given_area(kSurveyed, args)}};
  }
};

Positions pattern_in(const Domain& domain, const Model& model, const ModelSettings& settings, Random& random,
                     const Monitor& monitor) {
  return settings.count > 0 ? scatter(settings.count, domain, random, monitor)
                            : realise(model, domain, random, monitor);
}

/// Adds the layer, with the points as its shapes and as `x` and `y`.
Table& add_points(Path points, const Frame& frame, Report& report) {
  frame.to_output_crs(points);
  Table& table = report.add(kSimulated.table(ShapeKind::Point)).add_rows(points.size());
  for (const Vec2& p : points) table.add_shape(std::span(&p, 1));
  table.set_crs(frame.output_crs());
  return table.set("x", points, &Vec2::x).set("y", points, &Vec2::y);
}

Survey survey_of(const SurveySettings& lines, Monitor& monitor) {
  const TransectRecords records = TransectRecords::read(lines, monitor);
  return {records, records.crs ? records.crs : lines.reading.crs.stated_crs, std::nullopt, lines, monitor};
}

void simulate_on(const AreaSettings& area, const ModelSettings& settings, Random& random, Report& report) {
  const CrsSettings& crs = area.reading.crs;
  PolygonRecords polygons = PolygonRecords::read(area.window, {}, area.reading, report);
  polygons.adopt(crs.stated_crs, report);
  check_degrees(polygons.vertices(), polygons.crs, polygons.name, crs.stated);
  const Frame frame(polygons.crs, polygons.vertices(), polygons.crs, std::nullopt, crs, report);
  const auto window = polygons.windows(frame, report)[0];

  const Model model =
      settings.model(Density::per_area(settings.per, frame.unit()), window->bounds().diagonal(), frame.unit(), report);
  const WindowDomain domain(*window, model.margin(), &report);
  settings.check_size(model, domain.measure(), kPi * square(model.scale));
  Path points = points_at(pattern_in(domain, model, settings, random, report));
  if (report.wants_figure) report.result.figure.panels = {map_panel(*window, Pattern{points}, frame)};
  add_points(std::move(points), frame, report);
}

/// Returns the distances on each stretch. A track's are cut from one realisation, so that clusters span its gaps.
std::vector<std::vector<double>> distances_on(const Survey& survey, const ModelSettings& settings, Random& random,
                                              Monitor& monitor) {
  double observed = 0;
  double longest = 0;
  for (const Survey::Part& part : survey.stretches) observed += part.span.length();
  for (const Track& track : survey.tracks) longest = std::max(longest, track.span().length());
  const Model model = settings.model(Density::per_length(settings.per, survey.unit), longest, survey.unit, monitor);
  const auto add_track = [&](double total, const Track& track) {
    return total + track.span().length() + 2 * model.margin();
  };
  settings.check_size(model, std::accumulate(survey.tracks.begin(), survey.tracks.end(), 0.0, add_track),
                      2 * model.scale);

  std::vector<std::vector<double>> distances;
  std::vector<double> drawn = random.sorted_uniforms(settings.count, observed);
  double passed = 0;
  for (std::size_t s = 0; s < survey.stretches.size(); ++s) {
    const std::size_t track = survey.stretches[s].track;
    const Interval span = survey.stretches[s].span;
    if (settings.count == 0 && (s == 0 || survey.stretches[s - 1].track != track)) {
      drawn.clear();
      for (const Position p :
           realise(model, LineDomain({{survey.tracks[track].span()}}, model.margin()), random, monitor))
        drawn.push_back(p.at.x);
      std::sort(drawn.begin(), drawn.end());
    }
    const double from = settings.count > 0 ? passed : span.from;
    auto& own = distances.emplace_back(std::lower_bound(drawn.begin(), drawn.end(), from),
                                       std::lower_bound(drawn.begin(), drawn.end(), from + span.length()));
    for (double& distance : own) distance += span.from - from;
    passed += span.length();
  }
  return distances;
}

void simulate_on(const SurveySettings& lines, const ModelSettings& settings, Random& random, Report& report) {
  const Survey survey = survey_of(lines, report);
  const auto distances = distances_on(survey, settings, random, report);

  Table& table = report.add(kSimulated.table(survey.drawn() ? ShapeKind::Point : ShapeKind::None));
  Series dots{Series::Kind::Dots};
  for (std::size_t s = 0; s < distances.size(); ++s) {
    const Track& track = survey.tracks[survey.stretches[s].track];
    table.add_rows(distances[s].size()).set_text("transect", survey.ids[track.transect]).set("distance", distances[s]);
    for (const double distance : distances[s]) {
      if (survey.drawn()) table.add_shape(Path{track.point_at(distance)}, track.height_at(distance));
      if (!report.wants_figure) continue;
      dots.x.push_back(distance);
      dots.y.push_back(static_cast<double>(track.transect + 1));
    }
  }
  table.to_output_crs(survey.frame);
  report.result.figure.panels = {
      {.x_label = axis_label("Distance", survey.unit), .y_label = "Transect, in order", .series = {dots}}};
}

void simulate_on(const NetworkSettings& roads, const ModelSettings& settings, Random& random, Report& report) {
  const Survey survey = survey_of(roads.lines, report);
  const Network network = network_of(survey, roads.joins, report);
  const Model model =
      settings.model(Density::per_length(settings.per, survey.unit), network.extent(), survey.unit, report);
  const NetworkDomain domain(network);
  settings.check_size(model, domain.measure(), 0);

  std::vector<Stop> stops;
  Path points;
  for (const Position position : pattern_in(domain, model, settings, random, report)) {
    const Stop stop = stops.emplace_back(network.stop_at(NetworkDomain::place_of(position)));
    points.push_back(network.lines()[stop.line].point_at(stop.along));
  }
  const auto id_of = [&](Stop stop) {
    return plain_number(survey.ids[network.lines()[stop.line].transect]).value_or(kNull);
  };
  add_points(points, survey.frame, report).set("line", stops, id_of).set("distance", stops, &Stop::along);
  if (!report.wants_figure) return;

  Series dots{Series::Kind::Dots};
  Series outline{Series::Kind::Outline};
  for (const Vec2 p : points) add_name(dots, p, "");
  for (const Track& line : network.lines()) add_path(outline, line.vertices);
  report.result.figure.panels = {line_map({outline, dots}, "", survey.frame)};
}

void run(const Settings& settings, Report& report) {
  Random random(settings.seed, Random::Use::Model, 0);
  std::visit([&](const auto& domain) { simulate_on(domain, settings.model, random, report); }, settings.domain);
  report.result.figure.title = fmt::format("Simulated pattern: {}, seed {}", settings.model.name, settings.seed);
  report.note("{} from the model {}, with seed {}.", counted(report.result.tables[0].rows(), "simulated point"),
              settings.model.name, settings.seed);
}

}  // namespace

Analysis simulate_analysis() {
  return {
      .name = "simulate",
      .title = "Simulate a point pattern",
      .description =
          "A random, clustered or hard-core pattern, in a window, along transects or on a network. It depends on its "
          "seed alone.",
      .example =
          "thomas clusters.gpkg --window sample_data/gorilla_sanctuary.geojson --parent-intensity 2 --per km "
          "--cluster-size 15 --sigma 80m --seed 7",
      .question = kWhichModel,
      .essentials = "model window count parent_intensity cluster_size sigma",
      .options = joined({{&kModel},
                         parameters(),
                         {&kPer, &kSeed},
                         SurveySettings::options(),
                         kNetwork.all(),
                         {&kJunctions, &kJoin, &kLevelField}}),
      .withheld = {&kXField, &kYField, &kExposureField, &kNameField},
      .layers = {kSimulated},
      .unit_from = &kSurveyed.path,
      .prepare = prepare<Settings, run>};
}

}  // namespace stipple
