#include "core/analyses/analysis.h"
#include "core/analyses/shared/panels.h"
#include "core/analyses/surface/choice.h"
#include "geometry/base/numbers.h"

namespace stipple {
namespace {

constexpr LayerSpec kCriterion{"criterion", "The estimated error of each smoothing radius"};
constexpr LayerSpec kSummary{"summary", "The chosen bandwidth, and the range that does nearly as well"};

Result run(const surface::Settings& settings, const Wanted& wanted, Monitor& monitor) {
  const surface::Data data = load(settings, monitor);
  const bool whole = wanted.has(kCriterion) || wanted.figure || settings.scales > 1;
  const surface::Choice choice =
      choose(data, settings, whole ? Criterion::Search::Whole : Criterion::Search::Best, monitor);
  const std::optional<Judgement> judgement = judge(data, settings, monitor);
  const Criterion& criterion = choice.criterion;

  Result result{{Table(kCriterion.name), Table(kSummary.name)}};
  report(data, judgement, result, monitor);
  note_window(settings.mapped, result);
  report(choice, data, settings, result, monitor);
  set_criterion(result.tables[0].add_rows(criterion.t.size()), criterion, choice.minima);
  result.tables[0].set("bandwidth", scaled(criterion.t, choice.per_t));
  Table& summary = result.tables[1].add_rows(1);
  summary.set_count("n", data.pattern().size())
      .set("t0", criterion.t[choice.minima[0]])
      .set("bandwidth", choice.bandwidth());
  summary.set_text("kernel", settings.kernel_name).set_text("unit", data.unit().name);
  summary.set("bw_lo", choice.per_t * criterion.near_best().from)
      .set("bw_hi", choice.per_t * criterion.near_best().to)
      .set("scott", choice.scott)
      .set_text("verdict", std::string(name_of(judgement->verdict)));
  result.figure = {"Choice of bandwidth", {criterion_panel(criterion, choice.minima, data.unit())}};
  return result;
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
      .layers = {kCriterion, kSummary},
      .unit_from = &option::kPoints.path,
      .prepare = prepare<surface::Settings, run>};
}

}  // namespace stipple
