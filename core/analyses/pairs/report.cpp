#include "core/analyses/pairs/steps.h"
#include "core/analyses/shared/panels.h"
#include "core/analyses/shared/wording.h"
#include "geometry/base/numbers.h"

namespace stipple::pairs {
namespace {

Table& add_rows(Table& table, std::size_t count, const Curve& curve, const Settings& settings) {
  table.add_rows(count);
  return settings.grouped() ? table.set_text("group", curve.plot != nullptr ? curve.plot->name : "") : table;
}

void add_summary(Table& table, const Computed& computed, const Curve& curve) {
  const auto& [settings, data, curves, presentation] = computed;
  const Totals& totals = curve.totals;
  add_rows(table, 1, curve, settings)
      .set_count("n", totals.points)
      .set("n_outside", &curve == &curves.back() ? static_cast<double>(data.mapped.outside) : kNull, FieldType::Integer)
      .set_count("n_repeats", totals.repeats)
      .set("area", totals.area)
      .set("perimeter", totals.perimeter)
      .set("intensity", static_cast<double>(totals.points) / totals.area * data.density.factor)
      .set("bandwidth", presentation.bandwidth)
      .set_text("correction", settings.correction)
      .set_text("unit", data.unit().name)
      .set("p_value", curve.envelope ? curve.envelope->p_value : kNull)
      .set_text("per", data.density.name);
  if (settings.two_types()) table.set_count("n_other", totals.others);
  if (settings.trend.is("auto")) table.set("trend_bw", curve.trend_bandwidth);
  table.set_text("verdict", curve.judgement ? std::string(name_of(curve.judgement->verdict)) : "");
}

Figure draw(const Computed& computed) {
  constexpr std::size_t kMostNamed = 6;
  const CurveView view = computed.view();
  const bool named = computed.curves.size() <= kMostNamed + 1;
  std::vector<Series> plots;
  for (std::size_t i = 0; i + 1 < computed.curves.size(); ++i) {
    const Curve& curve = computed.curves[i];
    if (curve.values.empty()) continue;
    plots.push_back({.kind = Series::Kind::FaintLine,
                     .label = named           ? curve.plot->name
                              : plots.empty() ? "Each plot"
                                              : "",
                     .x = view.distances,
                     .y = view.plotted(curve.values),
                     .colour = named ? i + 1 : 1});
  }
  const std::string kind = computed.settings.two_types()   ? ", between two types"
                           : computed.settings.has_trend() ? ", allowing for the trend"
                                                           : "";
  return {computed.presentation.title + kind, {view.panel(std::move(plots))}};
}

}  // namespace

CurveView Computed::view() const {
  const Curve& whole = curves.back();
  CurveView view{.style = presentation.style,
                 .distances = even_steps(data.pairs.max_distance, data.pairs.steps),
                 .values = whole.values,
                 .label = whole.plot == nullptr ? "Pooled" : "Observed",
                 .reference = whole.reference,
                 .reference_label = capitalised(whole.null_name)};
  if (whole.envelope) {
    view.band = Band::global(*whole.envelope, *settings.testing);
  } else if (!whole.deviations.g_poisson.empty()) {
    view.band = Band::pointwise(whole.reference, whole.deviations.g_poisson);
  }
  return view;
}

Result report(const Computed& computed, const Wanted& wanted, Monitor& monitor) {
  const auto& [settings, data, curves, presentation] = computed;
  describe(computed, monitor);
  Result result{{Table(presentation.layer.name), Table(kSummary.name), Table(kStudyArea.name, ShapeKind::Area)}};
  Table& values = result.tables[0];
  Table& areas = result.tables[2];
  const std::vector<double> distances = even_steps(data.pairs.max_distance, data.pairs.steps);
  for (const Curve& curve : curves) {
    presentation.set_fields(add_rows(values, distances.size(), curve, settings).set("r", distances), curve);
    if (curve.envelope) values.set("lo", curve.envelope->low).set("hi", curve.envelope->high);
    if (curve.plot == nullptr) values.set("sd_between", curve.between);
    add_summary(result.tables[1], computed, curve);
    if (curve.plot != nullptr && wanted.has(kStudyArea))
      add_rows(areas, 1, curve, settings).set("area", curve.totals.area).add_shape(curve.plot->window->polygons());
  }
  if (wanted.has(kStudyArea)) areas.to_output_crs(data.mapped.frame);
  if (wanted.figure) result.figure = draw(computed);

  if (curves.back().judgement) result.verdict = curves.back().judgement->verdict;
  note_window(settings.mapped, result);
  result.note(kMaxDistance, data.pairs.max_distance);
  result.note(kBandwidth, presentation.bandwidth);
  result.note(kTrendBandwidth, curves.back().trend_bandwidth);
  return result;
}

Result run(const Settings& settings, const RecipeFor& recipe_for, const Wanted& wanted, Monitor& monitor) {
  const Data data = load(settings, monitor);
  const Recipe recipe = recipe_for(data, monitor);
  const auto of_plot = [&](const Plot& plot) {
    const std::unique_ptr<PairSummary> summary = recipe.summary(*plot.window, monitor);
    Curve curve = examine(plot, *summary, data, settings, monitor);
    if (recipe.complete) recipe.complete(curve, *summary, monitor);
    return curve;
  };
  return report({settings, data, compute(data, settings, {of_plot, recipe.as_k}, monitor), recipe.presentation}, wanted,
                monitor);
}

}  // namespace stipple::pairs
