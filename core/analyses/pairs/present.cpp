#include "core/analyses/pairs/steps.h"
#include "core/analyses/shared/panels.h"
#include "core/analyses/shared/wording.h"
#include "geometry/base/numbers.h"

namespace stipple::pairs {
namespace {

Table& add_rows(Table& table, std::size_t count, const PlotCurve& curve, const Settings& settings) {
  table.add_rows(count);
  return settings.grouped() ? table.set_text("group", curve.plot != nullptr ? curve.plot->name : "") : table;
}

void add_summary(Table& table, const Computed& computed, const PlotCurve& curve) {
  const auto& [settings, data, curves, presentation] = computed;
  const Totals& totals = curve.totals;
  add_rows(table, 1, curve, settings).set("n", totals.points).set("n_repeats", totals.repeats);
  table.set("area", totals.area).set("perimeter", totals.perimeter);
  table.set("intensity", static_cast<double>(totals.points) / totals.area * data.density.factor);
  table.set("bandwidth", presentation.bandwidth).set_text("correction", settings.correction);
  table.set_text("unit", data.unit().name).set_text("per", data.density.name);
  set_verdict(table, curve.evidence.pairs).set("p_value", curve.evidence.p_of_curves());
  if (&curve == &curves.back()) table.set("n_outside", data.mapped.outside);
  if (settings.two_types()) table.set("n_other", totals.others);
  if (settings.trend.is("auto")) table.set("trend_bw", curve.trend_bandwidth);
}

Figure draw(const Computed& computed) {
  constexpr std::size_t kMostNamed = 6;
  const CurveView view = computed.view();
  const bool with_names = computed.curves.size() <= kMostNamed + 1;
  std::vector<Series> plots;
  for (std::size_t i = 0; i + 1 < computed.curves.size(); ++i) {
    const PlotCurve& curve = computed.curves[i];
    if (curve.values.empty()) continue;
    plots.push_back({.kind = Series::Kind::FaintLine,
                     .label = with_names      ? curve.plot->name
                              : plots.empty() ? "Each plot"
                                              : "",
                     .x = view.distances,
                     .y = view.plotted(curve.values),
                     .colour = with_names ? i + 1 : 1});
  }
  const std::string kind = computed.settings.two_types()   ? ", between two types"
                           : computed.settings.has_trend() ? ", allowing for the trend"
                                                           : "";
  return {computed.presentation.title + kind, {view.panel(std::move(plots))}};
}

}  // namespace

CurveView Computed::view() const {
  const PlotCurve& whole = curves.back();
  CurveView view{.style = presentation.style,
                 .distances = even_steps(data.pairs.max_distance, data.pairs.steps),
                 .values = whole.values,
                 .label = whole.plot == nullptr ? "Pooled" : "Observed",
                 .reference = whole.reference,
                 .reference_label = capitalised(whole.evidence.null_name)};
  if (!whole.evidence.envelopes.empty()) {
    view.band = Band::global(whole.evidence.envelopes[0], settings.testing.alpha);
  } else if (!whole.deviations.g_poisson.empty()) {
    view.band = Band::pointwise(whole.reference, whole.deviations.g_poisson);
  }
  return view;
}

void present(const Computed& computed, Report& report) {
  const auto& [settings, data, curves, presentation] = computed;
  describe(computed, report);
  Table values = presentation.layer.table();
  Table summary = kSummary.table();
  Table areas = kStudyArea.table(ShapeKind::Area);
  const std::vector<double> distances = even_steps(data.pairs.max_distance, data.pairs.steps);
  for (const PlotCurve& curve : curves) {
    presentation.set_fields(add_rows(values, distances.size(), curve, settings).set("r", distances), curve);
    for (const Envelope& envelope : curve.evidence.envelopes) values.set("lo", envelope.low).set("hi", envelope.high);
    if (curve.plot == nullptr) values.set("sd_between", curve.between);
    add_summary(summary, computed, curve);
    if (curve.plot != nullptr && report.wants(kStudyArea))
      add_rows(areas, 1, curve, settings).set("area", curve.totals.area).add_shape(curve.plot->window->polygons());
  }
  if (report.wants(kStudyArea)) areas.to_output_crs(data.mapped.frame);
  for (Table* table : {&values, &summary, &areas}) report.add(std::move(*table));
  if (report.wants_figure) report.result.figure = draw(computed);

  record_window(settings.mapped, report);
  report.record(kMaxDistance, data.pairs.max_distance);
  report.record(kBandwidth, presentation.bandwidth);
  report.record(kTrendBandwidth, curves.back().trend_bandwidth);
}

void run(const Settings& settings, const RecipeFor& recipe_for, Report& report) {
  const Data data = prepare_data(MappedPoints::read(settings.mapped, report), settings, report);
  const Recipe recipe = recipe_for(data, report);
  const auto of_plot = [&](const Plot& plot) {
    const std::unique_ptr<PairSummary> summary = recipe.summary(*plot.window, report);
    PlotCurve curve = examine(plot, *summary, recipe.summary, data, settings, report);
    if (recipe.complete) recipe.complete(curve, *summary, report);
    return curve;
  };
  present({settings, data, compute(data, settings, of_plot, recipe.as_k, report), recipe.presentation}, report);
}

}  // namespace stipple::pairs
