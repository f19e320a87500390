#include "core/analyses/neighbours/steps.h"
#include "core/analyses/shared/panels.h"
#include "core/analyses/shared/wording.h"
#include "core/estimators/neighbours/nearest_curves.h"

namespace stipple {
namespace neighbours {
namespace {

constexpr Option kReach = option::length("max_distance", "Greatest distance",
                                         "The greatest distance. Default: twice the points' typical spacing.");
constexpr LayerSpec kNearest("nearest", "The functions G, F and J, with their values for random points",
                             {field::kR, field::real("g_nearest f_empty j", "G, F and J"),
                              field::real("g_random f_random j_random", "Their values for a Poisson process"),
                              field::real("g_lo g_hi f_lo f_hi j_lo j_hi", "One global envelope of all three",
                                          field::kSimulated)});
constexpr LayerSpec kSummary(
    "summary", "The mean distance, Clark and Evans's index, and the tests",
    {field::kN, field::kOthers, field::kArea,
     field::real("mean_dist ce_index", "The mean distance to the nearest point, and Clark and Evans's index"),
     field::real("p_value p_ce", "The p-values of the curves and of the index. They need `--simulations`"),
     field::kUnit, field::kVerdict, field::kPVerdict});
constexpr LayerSpec kPoints(
    "points", "Each point with its distance to the nearest one",
    {field::real("distance boundary",
                 "The distances from a point of the first type to the nearest point and to the boundary"),
     field::kInputs, field::kSourceId},
    {"graduated", "distance"}, kOnRequest);

CurveView view_of(const Curve& curve, const Estimates& estimates, const Unit& unit, double alpha) {
  const std::string label = curve.name == "G"   ? "G(r), from a point"
                            : curve.name == "F" ? "F(r), from anywhere"
                                                : "J(r)";
  CurveView view{.style = {std::string(curve.name), axis_label("Distance r", unit), label, {}, true},
                 .distances = estimates.r,
                 .values = curve.values,
                 .reference = curve.name == "J" ? std::vector(estimates.r.size(), 1.0) : estimates.random,
                 .reference_label = estimates.simulated.empty() ? "Independent random points"
                                                                : capitalised(estimates.evidence.null_name)};
  view.take_envelope(estimates.simulated, curve.name, alpha);
  if (estimates.evidence.envelopes.empty()) view.band.reset();
  return view;
}

void describe(const Estimates& estimates, const pairs::Data& data, const pairs::Settings& settings, Report& report) {
  const Unit& unit = data.unit();
  const Plot& plot = data.mapped.plots[0];
  describe_rounding(estimates.rounding, unit, report);
  describe_repeats(estimates.repeats, "each has its nearest neighbour at distance zero",
                   !settings.two_types() && estimates.rounding == 0, report);
  Terms terms{.unit = unit, .has_ranges = false};
  if (const auto& judgement = estimates.evidence.pairs) {
    if (estimates.tested < 4 && plot.sample.first.size() >= 10) {
      report.warning("the test has only {} at which random points differ, and can miss a pattern; lower {} or raise {}",
                     counted(estimates.tested, "distance"), kReach, pairs::kSteps);
    }
    terms.departure = fmt::format(
        "{} {} than with {}, most clearly at {}", settings.two_types() ? "The two types are" : "Neighbours are",
        judgement->z > 0 ? "nearer" : "farther apart", estimates.evidence.null_name, unit.about(judgement->distance));
  }
  describe(estimates.evidence, terms, report);
  pairs::describe_question(settings, report);

  pairs::describe_counts(pairs::Totals::of(plot), data, settings, report);
  report.note("The nearest {} is {} away on average. Clark and Evans's index is {:.2f}{}.",
              settings.two_types() ? "point of the second type" : "neighbour", unit.about(estimates.mean_distance, 3),
              estimates.clark_evans,
              !std::isnan(estimates.p_clark_evans)
                  ? fmt::format(", with p = {:.3g} as a test by itself", estimates.p_clark_evans)
                  : "; it has no edge correction");
  if (!settings.testing) return suggest_envelope(settings.testing, report);
  if (report.has_verdict(Verdict::Random)) return report.note("G, F and J stay within the global envelope.");

  using enum Finding::Kind;
  const CurveView g = view_of(estimates.curves[0], estimates, unit, settings.testing.alpha);
  const CurveView f = view_of(estimates.curves[1], estimates, unit, settings.testing.alpha);
  const bool clustered = report.has_verdict(Verdict::Clustered);
  g.add_departure(true, clustered ? Clustered : Note, "more points have a neighbour that near", unit, report);
  g.add_departure(false, clustered ? Note : Regular, "fewer points have a neighbour that near", unit, report);
  f.add_departure(true, clustered ? Note : Regular, "less ground is empty", unit, report);
  f.add_departure(false, clustered ? Clustered : Note, "more ground is empty", unit, report);
}

Table point_layer(const pairs::Data& data, Monitor& monitor) {
  const Plot& plot = data.mapped.plots[0];
  const Pattern& given = plot.sample.first;
  const PointStrips sorted(given);
  const std::vector<double> nearest = plot.sample.second
                                          ? nearest_among(sorted, PointStrips(*plot.sample.second), monitor)
                                          : nearest_among(sorted, sorted, monitor);
  std::vector<double> by_row(data.mapped.columns.ids.size());
  for (std::size_t i = 0; i < sorted.size(); ++i) by_row[sorted.rows()[i]] = nearest[i];

  Table table = kPoints.table(ShapeKind::Point);
  table.add_rows(given.size()).set("distance", picked(by_row, given.rows));
  table.set("boundary", given.points, [&](Vec2 p) { return plot.window->index().nearest(p)->distance; });
  for (const Vec2& p : given.points) table.add_shape(std::span(&p, 1));
  data.mapped.columns.copy_to(table, given.rows, monitor);
  table.to_output_crs(data.mapped.frame);
  return table;
}

void run(const pairs::Settings& settings, Report& report) {
  MappedSettings input = settings.mapped;
  if (report.wants(kPoints)) input.columns.identity = ColumnSettings::Identity::Fields;
  const pairs::Data data = pairs::prepare_data(MappedPoints::read(input, report), settings, report);
  const Estimates estimates = compute(data, settings, report);
  describe(estimates, data, settings, report);

  Table& curves = report.add(kNearest.table()).add_rows(estimates.r.size()).set("r", estimates.r);
  curves.set("g_nearest", estimates.curves[0].values)
      .set("f_empty", estimates.curves[1].values)
      .set("j", estimates.curves[2].values);
  curves.set("g_random", estimates.random).set("f_random", estimates.random).set("j_random", 1);
  for (const Envelope& one : estimates.evidence.envelopes)
    curves.set(lower(one.name) + "_lo", one.low).set(lower(one.name) + "_hi", one.high);

  const pairs::Totals totals = pairs::Totals::of(data.mapped.plots[0]);
  Table& summary =
      report.add_summary(kSummary).set("n", totals.points).set("area", totals.area).set_text("unit", data.unit().name);
  summary.set("mean_dist", estimates.mean_distance).set("ce_index", estimates.clark_evans);
  summary.set("p_value", estimates.evidence.p_of_curves()).set("p_ce", estimates.p_clark_evans);
  if (settings.two_types()) summary.set("n_other", totals.others);
  if (report.wants(kPoints)) report.add(point_layer(data, report));
  report.record(kReach, estimates.r.back());
  if (data.unit().named()) report.record_style_unit(data.unit().name);
  record_window(settings.mapped, report);

  Figure& figure = report.result.figure;
  figure.title =
      settings.two_types() ? "Distances to the nearest point of the second type" : "Distances to the nearest point";
  for (const Curve& curve : estimates.curves) {
    Panel& panel = figure.panels.emplace_back(view_of(curve, estimates, data.unit(), settings.testing.alpha).panel());
    if (curve.name == "J") panel.band_limit = 3;
    if (curve.name != "G") drop_legend(panel);
  }
}

}  // namespace
}  // namespace neighbours

Analysis nearest_analysis() {
  using namespace option;
  return {.name = "nearest",
          .title = "Nearest neighbours",
          .description =
              "How far it is to the nearest point, from a point (G) and from anywhere (F), corrected for the window's "
              "edge; their ratio J, which is below 1 for clusters; and Clark and Evans's index.",
          .example =
              "sample_data/gorilla_nests.geojson nearest.gpkg --window sample_data/gorilla_sanctuary.geojson "
              "--simulations 199",
          .question = kHowSpaced,
          .essentials = "input window simulations max_distance",
          .options = joined({MappedSettings::options(),
                             {&neighbours::kReach, &pairs::kSteps},
                             SecondType::options(kOther),
                             {&pairs::kCrossNull, &kSimulations, &kSeed, &kAlpha}}),
          .withheld = pairs::Settings::options(),
          .layers = {neighbours::kNearest, neighbours::kSummary, neighbours::kPoints},
          .unit_from = &kPoints.path,
          .prepare = prepare<pairs::Settings, neighbours::run>};
}

}  // namespace stipple
