#include "core/analyses/transect/study.h"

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
    "hotspots", "The stretches above the global envelope, ranked", "highlight", "rank", false, &kSimulations};
constexpr LayerSpec kEventLayer{"events", "Every input event, and why it was or was not used", "points", "", true};

Result run(Job& job, const Wishes& wishes) {
  const Study study(wishes.has(kEventLayer), job);
  describe(study, job);
  Result result;
  if (wishes.has(kIntensity)) result.tables.push_back(intensity_table(kIntensity.name, study));
  if (wishes.has(kSummary)) result.tables.push_back(summary_table(kSummary.name, study, job));
  if (wishes.has(kCriterion)) result.tables.push_back(criterion_table(kCriterion.name, study));
  if (wishes.has(kKFunction)) result.tables.push_back(k_table(kKFunction.name, study));
  if (wishes.has(kHotspots)) result.tables.push_back(hotspot_table(kHotspots.name, study));
  if (wishes.has(kEventLayer)) result.tables.push_back(event_table(kEventLayer.name, study));
  for (Table& table : result.tables) table.send_home(study.survey().frame);
  if (wishes.figure) result.figure = draw(study);
  return result;
}

}  // namespace

Analysis transect_analysis() {
  return {.name = "transect",
          .title = "Intensity along transects",
          .description =
              "Kernel intensity of events along lines, corrected at the ends, with a bandwidth chosen from the "
              "data (Diggle 1985). Simulations add a test and ranked hotspots.",
          .example = "sample_data/scanline_joints.csv joints.gpkg --transects sample_data/scanline.geojson",
          .options = joined({kEvents.all(),
                             {&kDistanceField, &kWeightField, &kTerzaghi, &kSnap},
                             survey_options(),
                             {&kXField, &kYField, &kBandwidth, &kKernel, &kScales, &kStep, &kMaxDistance, &kPer,
                              &kSimulations, &kSeed, &kAlpha}}),
          .layers = {kIntensity, kSummary, kCriterion, kKFunction, kHotspots, kEventLayer},
          .unit_from = &kTransects.path,
          .run = run};
}

}  // namespace stipple
