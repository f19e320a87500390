#include "core/analyses/network/steps.h"
#include "core/analyses/shared/panels.h"

namespace stipple {
namespace network {
namespace {

constexpr LayerSpec kIntensity{"intensity", "The map: a short piece of line per step", "graduated", "intensity"};
constexpr LayerSpec kHotspots{"hotspots",  "The connected lines that are denser than chance, ranked",
                              "highlight", "rank",
                              false,       &option::kSimulations};
constexpr LayerSpec kKFunction{"kfunction", "The corrected K and g, with their envelopes"};
constexpr LayerSpec kCriterion{"criterion", "The cross-validation criterion at each bandwidth"};
constexpr LayerSpec kSummary{"summary", "One row on the events, the network and the tests"};
constexpr LayerSpec kLineLayer{"lines", "Each input line with its fields, its events and its mean intensity",
                               "graduated", "intensity", true};
constexpr LayerSpec kEventLayer{"events", "Every input event, where it fell, and why it was or was not used", "points",
                                "", true};
constexpr LayerSpec kNodes{"nodes", "The junctions and free ends, to find flaws in the network", "points", "", true};

Result run(const Settings& settings, const Wanted& wanted, Monitor& monitor) {
  const Data data = load(settings, wanted.has(kEventLayer), monitor);
  const bool with_pieces = wanted.figure || wanted.has(kLineLayer) || (wanted.has(kIntensity) && !settings.at);
  const Estimates estimates = compute(data, settings, with_pieces, wanted.figure || wanted.has(kKFunction), monitor);
  const Computed computed{settings, data, estimates};
  describe(computed, monitor);

  Result result;
  if (wanted.has(kIntensity)) result.tables.push_back(intensity_table(kIntensity.name, computed));
  if (wanted.has(kHotspots)) result.tables.push_back(hotspot_table(kHotspots.name, computed));
  if (wanted.has(kKFunction)) result.tables.push_back(k_table(kKFunction.name, computed));
  if (wanted.has(kCriterion)) result.tables.push_back(criterion_table(kCriterion.name, computed));
  if (wanted.has(kSummary)) result.tables.push_back(summary_table(kSummary.name, computed));
  if (wanted.has(kLineLayer)) result.tables.push_back(line_table(kLineLayer.name, computed, monitor));
  if (wanted.has(kEventLayer)) result.tables.push_back(event_table(kEventLayer.name, computed));
  if (wanted.has(kNodes)) result.tables.push_back(node_table(kNodes.name, computed));
  if (wanted.figure) result.figure = draw(computed);
  result.verdict = estimates.tests.verdict;
  result.note(kBandwidth, estimates.bandwidth);
  note_style_unit("per " + computed.data.density.name, result);
  result.note(kStep, estimates.step);
  if (!estimates.tests.distances.empty()) result.note(kMaxDistance, estimates.tests.distances.back());
  return result;
}

}  // namespace
}  // namespace network

Analysis network_analysis() {
  using namespace option;
  namespace own = network;
  return {
      .name = "network",
      .title = "Intensity on a network",
      .description =
          "Kernel intensity of events on roads or rivers, by the shortest distance along them, with the corrected K "
          "and g. Simulations add a test and ranked hotspots.",
      .example = "sample_data/chicago_crimes.csv crimes.gpkg --network sample_data/chicago_streets.csv",
      .question = kWhereDense,
      .essentials = "input network simulations bandwidth per",
      .options = joined({own::kEvents.all(),
                         own::kLines.all(),
                         {&kJunctions, &kJoin, &own::kSnap, &kWeightField, &own::kExposureField},
                         own::kWindow.all(),
                         {&own::kBandwidth, &own::kKernel, &kEdge, &own::kStep, &kPer, &own::kMaxDistance, &own::kSteps,
                          &kSimulations, &kSeed, &kAlpha},
                         own::kAt.all(),
                         kOther.all(),
                         {&kXField, &kYField, &kInputCrs, &kCrs, &kUnit, &kEncoding, &kDecimal, &kGeometryField}}),
      .layers = {own::kIntensity, own::kHotspots, own::kKFunction, own::kCriterion, own::kSummary, own::kLineLayer,
                 own::kEventLayer, own::kNodes},
      .unit_from = &own::kLines.path,
      .prepare = prepare<own::Settings, own::run>};
}

}  // namespace stipple
