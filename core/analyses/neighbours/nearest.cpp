#include "core/analyses/neighbours/steps.h"
#include "core/analyses/shared/panels.h"
#include "core/analyses/shared/testing.h"
#include "core/analyses/shared/wording.h"

namespace stipple {
namespace neighbours {
namespace {

constexpr Option kReach{.name = "max_distance",
                        .type = OptionType::Length,
                        .label = "Greatest distance",
                        .help = "The greatest distance. Default: twice the points' typical spacing.",
                        .least = kAboveZero};
constexpr LayerSpec kNearest{"nearest", "The functions G, F and J, with their values for random points"};
constexpr LayerSpec kSummary{"summary", "The mean distance, Clark and Evans's index, and the tests"};
constexpr LayerSpec kPoints{"points", "Each point with its distance to the nearest one", "graduated", "distance", true};

CurveView view_of(Function function, const Estimates& estimates, const Unit& unit) {
  constexpr std::array kSymbols{"G", "F", "J"};
  constexpr std::array kLabels{"G(r), from a point", "F(r), from anywhere", "J(r)"};
  const Curve& curve = estimates.curves[function];
  const bool simulated = !curve.reference.empty();
  CurveView view{.style = {.symbol = kSymbols[function],
                           .x_label = axis_label("Distance r", unit),
                           .y_label = kLabels[function],
                           .from_zero = true},
                 .distances = estimates.r,
                 .values = curve.values,
                 .reference = simulated ? curve.reference : curve.random,
                 .reference_label = simulated ? capitalised(estimates.null_name) : "Independent random points"};
  if (!curve.low.empty())
    view.band = Band::global({curve.low, curve.high, {}, estimates.judgement->p_value}, *estimates.testing);
  return view;
}

void describe(const Estimates& estimates, const pairs::Data& data, const pairs::Settings& settings, Monitor& monitor) {
  const Unit& unit = data.unit();
  const Plot& plot = data.mapped.plots[0];
  describe_rounding(estimates.rounding, unit, monitor);
  describe_repeats(estimates.repeats, "each has its nearest neighbour at distance zero",
                   !settings.two_types() && estimates.rounding == 0, monitor);
  if (const auto& judgement = estimates.judgement) {
    if (estimates.tested < 4 && plot.sample.first.size() >= 10) {
      monitor.warning(
          "the test has only {} at which random points differ, and can miss a pattern; lower {} or raise {}",
          counted(estimates.tested, "distance"), kReach, pairs::kSteps);
    }
    const std::string finding = judgement->verdict == Verdict::Random
                                    ? describe_pairs(*judgement, "", estimates.null_name, unit)
                                    : fmt::format("{} {} than with {}, most clearly at {}",
                                                  settings.two_types() ? "The two types are" : "Neighbours are",
                                                  judgement->z > 0 ? "nearer" : "farther apart", estimates.null_name,
                                                  unit.show(judgement->distance));
    say_verdict(judgement->verdict,
                fmt::format("{} ({}{}).", finding, settings.testing ? "" : "a quick test, ",
                            ground_of(*judgement, estimates.testing)),
                monitor);
  } else {
    say_no_verdict(monitor);
  }
  pairs::describe_counts(pairs::Totals::of(plot), data, settings, monitor);
  monitor.summary("The nearest {} is {} away on average. Clark and Evans's index is {:.3f}{}.",
                  settings.two_types() ? "point of the second type" : "neighbour", unit.show(estimates.mean_distance),
                  estimates.clark_evans,
                  settings.testing ? fmt::format(", with p = {:.3g} as a test by itself", estimates.p_clark_evans)
                                   : "; it has no edge correction");
  if (!settings.testing)
    return monitor.summary("For a global envelope and its p-value, add {} 999.", option::kSimulations);
  if (estimates.judgement->verdict == Verdict::Random)
    return monitor.summary("G, F and J stay within the global envelope.");
  for (const Function function : {kG, kF}) {
    const Curve& curve = estimates.curves[function];
    for (const bool above : {true, false}) {
      const std::string runs = describe_runs(
          estimates.r,
          [&](std::size_t k) {
            return above ? exceeds(curve.values[k], curve.high[k]) : exceeds(curve.low[k], curve.values[k]);
          },
          unit);
      if (runs.empty()) continue;
      monitor.summary(
          "{} is {} the global envelope at {}: {}.", function == kG ? "G" : "F", above ? "above" : "below", runs,
          function == kG
              ? (above ? "more points have a neighbour that near" : "fewer points have a neighbour that near")
              : (above ? "less ground is empty" : "more ground is empty"));
    }
  }
}

Table point_table(const pairs::Data& data, Monitor& monitor) {
  const Plot& plot = data.mapped.plots[0];
  const PointStrips points(plot.sample.first);
  Table table(kPoints.name, ShapeKind::Point);
  std::vector<double> edges;
  for (const Vec2 p : points.pattern().points) {
    table.add_shape(std::span(&p, 1));
    edges.push_back(plot.window->index().nearest(p)->distance);
  }
  table.add_rows(points.size())
      .set("distance", plot.sample.second ? nearest_among(points, PointStrips(*plot.sample.second), monitor)
                                          : nearest_among(points, points, monitor))
      .set("boundary", edges)
      .to_output_crs(data.mapped.frame);
  return table;
}

Result run(const pairs::Settings& settings, const Wanted& wanted, Monitor& monitor) {
  const pairs::Data data = pairs::load(settings, monitor);
  const Estimates estimates = compute(data, settings, monitor);
  describe(estimates, data, settings, monitor);

  Result result{{Table(kNearest.name), Table(kSummary.name)}};
  const auto& [g, f, j] = estimates.curves;
  Table& curves = result.tables[0].add_rows(estimates.r.size()).set("r", estimates.r);
  curves.set("g_nearest", g.values).set("f_empty", f.values).set("j", j.values);
  curves.set("g_random", g.random).set("f_random", f.random).set("j_random", j.random);
  if (settings.testing)
    curves.set("g_lo", g.low)
        .set("g_hi", g.high)
        .set("f_lo", f.low)
        .set("f_hi", f.high)
        .set("j_lo", j.low)
        .set("j_hi", j.high);

  const pairs::Totals totals = pairs::Totals::of(data.mapped.plots[0]);
  if (estimates.judgement) result.verdict = estimates.judgement->verdict;
  Table& summary = result.tables[1].add_rows(1).set_count("n", totals.points);
  if (settings.two_types()) summary.set_count("n_other", totals.others);
  summary.set("area", totals.area).set("mean_dist", estimates.mean_distance).set("ce_index", estimates.clark_evans);
  summary.set("p_value", settings.testing ? estimates.judgement->p_value : kNull).set("p_ce", estimates.p_clark_evans);
  summary.set_text("unit", data.unit().name).set_text("verdict", result.verdict_name());
  if (wanted.has(kPoints)) result.tables.push_back(point_table(data, monitor));
  result.note(kReach, estimates.r.back());
  if (data.unit().named()) note_style_unit(data.unit().name, result);
  note_window(settings.mapped, result);

  result.figure.title =
      settings.two_types() ? "Distances to the nearest point of the second type" : "Distances to the nearest point";
  for (const Function function : {kG, kF, kJ}) {
    Panel& panel = result.figure.panels.emplace_back(view_of(function, estimates, data.unit()).panel());
    if (function == kJ) panel.band_limit = 3;
    if (function != kG) drop_legend(panel);
  }
  return result;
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
                             kOther.all(),
                             {&pairs::kCrossNull, &kSimulations, &kSeed, &kAlpha}}),
          .layers = {neighbours::kNearest, neighbours::kSummary, neighbours::kPoints},
          .unit_from = &kPoints.path,
          .prepare = prepare<pairs::Settings, neighbours::run>};
}

}  // namespace stipple
