#include "core/analyses/analysis.h"
#include "core/analyses/shared/panels.h"
#include "core/analyses/surface/choice.h"
#include "geometry/base/numbers.h"

namespace stipple {
namespace {

constexpr LayerSpec kCriterion("criterion", "The estimated error of each smoothing radius",
                               {kCriterionField, kScaleField,
                                field::real("bandwidth", "The bandwidth that matches the radius")});
constexpr LayerSpec kSummary("summary", "The chosen bandwidth, and the range that does nearly as well",
                             {field::kN, field::real("t0 bandwidth", "The best radius, and its bandwidth"),
                              field::kKernel, field::kUnit,
                              field::real("bw_lo bw_hi scott", "The bandwidths that do nearly as well, and Scott's"),
                              field::kVerdict, field::kPVerdict});

void run(const surface::Settings& settings, Report& report) {
  const surface::Data data = load(settings, report);
  const bool whole = report.wants(kCriterion) || report.wants_figure || settings.scales > 1;
  const surface::Choice choice =
      choose(data, settings, whole ? Criterion::Search::Whole : Criterion::Search::Best, report);
  judge(data, settings, report);
  describe(choice, data, settings, report);
  if (choice.is_open_ended() && !settings.max_distance)
    report.note(
        "As the criterion does well up to the end of its search, the analysis intensity takes the likelihood's choice "
        "instead.");
  record_window(settings.mapped, report);

  const Criterion& criterion = choice.criterion;
  Table& curve = report.add(kCriterion.table()).add_rows(criterion.t.size());
  set_criterion(curve.set("bandwidth", scaled(criterion.t, choice.per_t)), criterion, choice.minima);
  Table& summary =
      report.add_summary(kSummary).set("n", data.pattern().size()).set("t0", criterion.t[choice.minima[0]]);
  summary.set("bandwidth", choice.bandwidth()).set("scott", choice.scott).set_text("kernel", settings.kernel_name);
  summary.set("bw_lo", choice.per_t * criterion.near_best().from).set_text("unit", data.unit().name);
  summary.set("bw_hi", choice.per_t * criterion.near_best().to);
  report.result.figure = {"Choice of bandwidth", {criterion_panel(criterion, choice.minima, data.unit())}};
}

}  // namespace

Analysis bandwidth_analysis() {
  return {
      .name = "bandwidth",
      .title = "Bandwidth for an intensity map",
      .description =
          "The curve from which the intensity analysis chooses its bandwidth: Diggle's estimate of the "
          "mean squared error at each radius, with its minima.",
      .example =
          "sample_data/gorilla_nests.geojson criterion.gpkg --window sample_data/gorilla_sanctuary.geojson --scales 2",
      .question = kWhereDense,
      .essentials = "input window weight_field scales",
      .options = joined({MappedSettings::options(),
                         {&option::kWeightField, &option::kKernel, &option::kScales, &surface::kMaxDistance}}),
      .withheld = {&option::kPer},
      .layers = {kCriterion, kSummary},
      .unit_from = &option::kPoints.path,
      .prepare = prepare<surface::Settings, run>};
}

}  // namespace stipple
