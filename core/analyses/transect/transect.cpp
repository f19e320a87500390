#include "core/analyses/transect/steps.h"

namespace stipple {
namespace transect {
namespace {

void run(const Settings& settings, Report& report) {
  if (!settings.log_bins && !report.wants(kCorrelation))
    report.notice("{} is for the layer correlation; ask for that with {}", kBins, option::kResult);
  const Data data = load(settings, report);
  const Estimates estimates = compute(data, settings, report);
  const Computed computed{settings, data, estimates};
  describe(computed, report);
  add_layers(computed, report);
  if (report.wants_figure) report.result.figure = draw(computed);
  report.record_style_unit("per " + data.density.name);
  if (settings.each()) return;
  report.record(kBandwidth, estimates.groups[0].bandwidth());
  report.record(kMaxDistance, estimates.groups[0].curves.k.t.back());
}

}  // namespace
}  // namespace transect

Analysis along_transects(Question question) {
  using namespace option;
  using namespace transect;
  Analysis all{.name = "transect",
               .title = "Intensity along transects",
               .description =
                   "Kernel intensity of events along lines, corrected at the ends, with a bandwidth chosen from the "
                   "data (Diggle 1985). Simulations add a test and ranked hotspots.",
               .example = "sample_data/scanline_joints.csv joints.gpkg --transects sample_data/scanline.geojson",
               .question = kWhereDense,
               .essentials = "input transects distance_field simulations bandwidth",
               .options = joined({EventSettings::options(),
                                  {&kExposurePower, &kBandwidth, &kKernel, &kScales, &kStep, &kMaxDistance, &kPer,
                                   &kIntervals, &kBins, &kSimulations, &kSeed, &kAlpha}}),
               .layers = {kIntensity, kSummary, kCriterion, kKFunction, kHotspots, kEventLayer, kCorrelation},
               .unit_from = &kTransects.path,
               .prepare = [question](const Arguments& args) -> Task {
                 return std::bind_front(run, Settings::from(args, question));
               },
               .where = "along transects",
               .chosen_by = {&kTransects.path, &kLength, &kEnd, &kScanlines}};

  if (question == Question::Intensity)
    return for_question(all, question, {&kBins, &kSimulations, &kSeed}, {kIntensity, kSummary, kCriterion});
  if (question == Question::Hotspots) return for_question(all, question, {&kBins, &kScales}, {kHotspots, kSummary});
  if (question == Question::All) return all;
  return for_question(all, question, {&kBins, &kScales, &kBandwidth, &kKernel, &kStep}, {kKFunction, kSummary});
}

}  // namespace stipple
