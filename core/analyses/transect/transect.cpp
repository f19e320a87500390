#include "core/analyses/shared/panels.h"
#include "core/analyses/transect/steps.h"

namespace stipple {
namespace {

using namespace option;
using namespace transect;

constexpr LayerSpec kIntensity{
    "intensity", "The profile: a short piece of line per step", "graduated", "intensity", false, nullptr, "scale"};
constexpr LayerSpec kSummary{"summary", "A row per transect"};
constexpr LayerSpec kCriterion{"criterion", "The estimated error of each smoothing radius"};
constexpr LayerSpec kKFunction{"kfunction", "The K function and its limits under randomness"};
constexpr LayerSpec kHotspots{
    "hotspots", "The stretches that are denser than chance, ranked", "highlight", "rank", false, &kSimulations};
constexpr LayerSpec kCorrelation{"correlation", "The normalised correlation count; the figure then shows it", "", "",
                                 true};
constexpr LayerSpec kEventLayer{"events", "Every input event, and why it was or was not used", "points", "", true};

Result report(const Computed& computed, const Wanted& wanted, Monitor& monitor) {
  describe(computed, monitor);
  Result result;
  if (wanted.has(kIntensity)) result.tables.push_back(intensity_table(kIntensity.name, computed));
  if (wanted.has(kSummary)) result.tables.push_back(summary_table(kSummary.name, computed));
  if (wanted.has(kCriterion)) result.tables.push_back(criterion_table(kCriterion.name, computed));
  if (wanted.has(kKFunction)) result.tables.push_back(k_table(kKFunction.name, computed));
  if (wanted.has(kHotspots)) result.tables.push_back(hotspot_table(kHotspots.name, computed));
  if (wanted.has(kCorrelation)) result.tables.push_back(correlation_table(kCorrelation.name, computed));
  if (wanted.has(kEventLayer)) result.tables.push_back(event_table(kEventLayer.name, computed));
  for (Table& table : result.tables) table.to_output_crs(computed.data.survey().frame);
  if (wanted.figure) result.figure = draw(computed);
  result.verdict = computed.estimates.tests.verdict;
  note_style_unit("per " + computed.data.density.name, result);
  if (!computed.settings.each()) {
    const Group& all = computed.estimates.groups[0];
    result.note(kBandwidth, all.scales[0].bandwidth);
    result.note(kMaxDistance, all.curves.k.t.back());
  }
  return result;
}

Result run(const Settings& settings, const Wanted& wanted, Monitor& monitor) {
  if (!settings.log_bins && !wanted.has(kCorrelation))
    monitor.notice("{} is for the layer correlation; ask for that with {}", kBins, kResult);
  const Data data = load(settings, wanted.has(kEventLayer), monitor);
  const bool whole_curves = wanted.has(kCriterion) || wanted.has(kKFunction) || wanted.figure;
  const Estimates estimates = compute(data, settings, wanted.has(kCorrelation), whole_curves, monitor);
  return report({settings, data, estimates}, wanted, monitor);
}

}  // namespace

Analysis transect_analysis() {
  return {.name = "transect",
          .title = "Intensity along transects",
          .description =
              "Kernel intensity of events along lines, corrected at the ends, with a bandwidth chosen from the "
              "data (Diggle 1985). Simulations add a test and ranked hotspots.",
          .example = "sample_data/scanline_joints.csv joints.gpkg --transects sample_data/scanline.geojson",
          .question = kWhereDense,
          .essentials = "input transects distance_field simulations bandwidth",
          .options = joined({EventSettings::options(),
                             {&kBandwidth, &kKernel, &kScales, &kStep, &kMaxDistance, &kPer, &kIntervals, &kBins,
                              &kSimulations, &kSeed, &kAlpha}}),
          .layers = {kIntensity, kSummary, kCriterion, kKFunction, kHotspots, kEventLayer, kCorrelation},
          .unit_from = &kTransects.path,
          .prepare = prepare<Settings, run>};
}

}  // namespace stipple
