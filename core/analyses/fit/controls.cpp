// The fit of cases against controls, in which the odds of being a case follow the covariates.

#include "core/analyses/fit/steps.h"
#include "core/analyses/shared/panels.h"
#include "core/analyses/shared/wording.h"
#include "core/estimators/trend/logistic.h"

namespace stipple::fit {
namespace {

/// Shows the share of cases among each tenth of the points, in the order of some values, beside the model's.
Panel shares_by(const std::vector<double>& values, std::string label, std::size_t cases, const Logistic& fitted) {
  Rows order = all_rows(values.size());
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return values[a] < values[b]; });
  Series observed{Series::Kind::Markers, "Observed, in tenths of the points"};
  Series model{.label = "Fitted", .colour = 1};
  for (std::size_t first = 0, past = 0; first < order.size(); first = past) {
    past = std::min(order.size(), first + (order.size() + 9) / 10);
    while (past < order.size() && values[order[past]] == values[order[past - 1]]) ++past;
    const auto mean = [&](const auto& of) {
      double total = 0;
      for (std::size_t i = first; i < past; ++i) total += of(order[i]);
      return total / static_cast<double>(past - first);
    };
    observed.x.push_back(model.x.emplace_back(mean([&](std::size_t i) { return values[i]; })));
    observed.y.push_back(mean([&](std::size_t i) { return i < cases ? 1.0 : 0; }));
    model.y.push_back(mean([&](std::size_t i) { return fitted.chances[i]; }));
  }
  return {.x_label = std::move(label), .y_label = "Share of cases", .series = {model, observed}, .from_zero = true};
}

/// Shows the odds of each class against its reference, with their interval.
Panel odds_of_classes(const Plot& plot, const Logistic& fitted, double alpha) {
  Series odds{Series::Kind::Markers, "Estimate"};
  Series limits{.label = fmt::format("{:g}% interval", 100 * (1 - alpha))};
  Panel panel{.x_label = "Class", .y_label = "Log of the odds of a case"};
  for (std::size_t j = 0; j < plot.rasters.size(); ++j) {
    if (plot.rasters[j].kind != PlotRaster::Kind::Class) continue;
    const double place = odds.x.emplace_back(static_cast<double>(odds.x.size() + 1));
    const Interval own = fitted.limits(j + 1, alpha);
    odds.y.push_back(fitted.coefficients[j + 1]);
    limits.x.insert(limits.x.end(), {place, place, kNull});
    limits.y.insert(limits.y.end(), {own.from, own.to, kNull});
    panel.x_ticks.emplace_back(place, fmt::format("{}", place));
    panel.key.push_back(fmt::format("{}: {}, against {}", place, plot.rasters[j].name, plot.rasters[j].reference));
  }
  panel.series = {{.kind = Series::Kind::DashedLine,
                   .label = "No change",
                   .x = {0.5, static_cast<double>(odds.x.size()) + 0.5},
                   .y = {0, 0}},
                  limits,
                  odds};
  return panel;
}

Figure draw_shares(const Plot& plot, const std::vector<std::vector<double>>& values, const Logistic& fitted,
                   double alpha, const Unit& unit) {
  Figure figure{"Cases against controls", {}};
  for (std::size_t j = 0; j < values.size() && figure.panels.size() < 3; ++j) {
    const PlotRaster& covariate = plot.rasters[j];
    if (covariate.kind == PlotRaster::Kind::Class) continue;
    const bool is_distance = covariate.kind == PlotRaster::Kind::Distance;
    figure.panels.push_back(
        shares_by(values[j], is_distance ? axis_label("Distance from " + covariate.name, unit) : covariate.name,
                  plot.count(), fitted));
    if (figure.panels.size() > 1) drop_legend(figure.panels.back());
  }
  if (Panel classes = odds_of_classes(plot, fitted, alpha); !classes.key.empty())
    figure.panels.insert(figure.panels.begin(), std::move(classes));
  return figure;
}

void run_with_controls(const MappedSettings& settings, double alpha, Report& report) {
  const MappedPoints mapped = MappedPoints::read(settings, report);
  const Plot& plot = mapped.plots[0];
  const Path points = plot.sample.pooled().points;
  const std::size_t controls = points.size() - plot.count();
  std::vector<std::vector<double>> values;
  for (const PlotRaster& covariate : plot.rasters) {
    std::transform(points.begin(), points.end(), values.emplace_back(points.size()).begin(), covariate.at);
  }
  const Logistic fitted = Logistic::of(points, plot.count(), values);
  if (fitted.redundant) throw explains_nothing(plot, *fitted.redundant);
  if (!fitted.has_maximum) {
    throw DataError(
        "the covariates part the {} from the {} entirely, so their effects have no finite estimate; use fewer "
        "covariates, or controls from the same ground",
        counted(plot.count(), "case"), counted(controls, "control"));
  }
  if (const std::size_t fewer = std::min(plot.count(), controls); fewer < 10 * values.size())
    report.warning("{} for {} are too few to trust the intervals; ten for each would do",
                   counted(fewer, fewer == controls ? "control" : "case"), counted(values.size(), "effect"));

  const bool differ = fitted.p_blocks <= alpha;
  report.give_verdict(
      {differ ? Verdict::Clustered : Verdict::Random, fitted.p_blocks},
      fmt::format(
          "{} ({}).",
          differ ? fmt::format("Some of {} parts of the area have more cases than the covariates explain",
                               Logistic::kBlocks)
                 : fmt::format("Whether or not the covariates matter, none of {} parts of the area departs from them",
                               Logistic::kBlocks),
          "by a formula, " + rough_p(fitted.p_blocks)));
  std::vector<Parameter> parameters;
  for (std::size_t j = 0; j < fitted.coefficients.size(); ++j)
    parameters.push_back(
        {j == 0 ? "intercept" : plot.rasters[j - 1].name, fitted.coefficients[j], fitted.limits(j, alpha)});
  describe_coefficients(parameters, plot.rasters, "odds of a case", mapped.frame.unit(), report);
  report.note(
      "{} and {}. The {:g}% intervals allow for cases that cluster within those parts. For smaller hotspots, use the "
      "analysis hotspots.",
      counted(plot.count(), "case"), counted(controls, "control"), 100 * (1 - alpha));

  report.add(parameter_layer(parameters));
  report.add(kKFunction.table());
  report.add_summary(kSummary)
      .set_text("model", "logistic")
      .set("n", plot.count())
      .set("n_other", controls)
      .set_text("unit", mapped.frame.unit().name);
  if (report.wants_figure) report.result.figure = draw_shares(plot, values, fitted, alpha, mapped.frame.unit());
}

}  // namespace

Task against_controls(const Arguments& args) {
  using namespace option;
  if (!args.given(pairs::kCovariates) && !args.given(pairs::kFactors))
    throw UsageError("with controls there is nothing to fit but {} or {}; give one, or use the analysis risk",
                     pairs::kCovariates, pairs::kFactors);
  if (!args.is(kModel, "poisson") && !args.is(kModel, kModel.fallback))
    throw UsageError("with controls the model is logistic; leave out {} {}", kModel, args.text(kModel));
  for (const Option* other :
       joined({{&kTransects.path, &kLength, &kEnd, &kDistanceField, &kSnap, &kIdField, &kExclude.path, &kExcludeRange,
                &pairs::kTrend, &pairs::kTrendBandwidth, &fit::kMaxDistance},
               SurveySettings::line_options()})) {
    if (args.given(*other)) throw UsageError("{} cannot be combined with controls; leave it out", *other);
  }
  MappedSettings settings = pairs::mapped_settings(args);
  settings.needs_window = false;
  return std::bind_front(run_with_controls, settings, args.number(kAlpha));
}

}  // namespace stipple::fit
