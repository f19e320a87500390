#include "core/analyses/network/steps.h"

namespace stipple {
namespace network {
namespace {

void run(const Settings& settings, Report& report) {
  const Data data = load(settings, report);
  const Estimates estimates = compute(data, settings, report);
  const Computed computed{settings, data, estimates};
  describe(computed, report);
  add_layers(computed, report);
  if (report.wants_figure) report.result.figure = draw(computed);
  report.record(kBandwidth, estimates.bandwidth);
  report.record_style_unit("per " + data.density.name);
  report.record(kStep, estimates.step);
  if (estimates.ranking) {
    report.record(kSiteRadius, estimates.ranking->radius);
    report.record(kLinkLength, estimates.ranking->link_length);
  }
  if (!estimates.distances.empty()) report.record(kMaxDistance, estimates.distances.back());
}

}  // namespace
}  // namespace network

Analysis on_network(Question question) {
  using namespace option;
  namespace own = network;
  Analysis whole{
      .name = "network",
      .title = "Intensity on a network",
      .description =
          "Kernel intensity of events on roads or rivers, by the shortest distance along them, with the corrected K "
          "and g. Simulations add a test and ranked hotspots. It also ranks junctions and links.",
      .example = "sample_data/chicago_crimes.csv crimes.gpkg --network sample_data/chicago_streets.csv",
      .question = kWhereDense,
      .essentials = "input network simulations bandwidth per",
      .options = joined({own::kEvents.all(),
                         own::kLines.all(),
                         {&kJunctions, &kJoin, &kLevelField, &own::kIdField, &own::kSnap, &kWeightField,
                          &own::kExposureField, &kExposurePower, &kNameField, &own::kSiteRadius, &own::kLinkLength},
                         own::kWindow.all(),
                         {&own::kBandwidth, &own::kKernel, &kEdge, &own::kStep, &kPer, &own::kMaxDistance, &own::kSteps,
                          &kSimulations, &kSeed, &kAlpha},
                         own::kAt.all(),
                         TimeSettings::options(),
                         SecondType::options(kOther),
                         {&kXField, &kYField, &kInputCrs, &kCrs, &kUnit, &kEncoding, &kDecimal, &kGeometryField}}),
      .withheld = SurveySettings::options(),
      .layers = {own::kIntensity, own::kHotspots, own::kKFunction, own::kCriterion, own::kSummary, own::kLineLayer,
                 own::kEventLayer, own::kNodes, own::kJunctionLayer, own::kLinkLayer},
      .unit_from = &own::kLines.path,
      .prepare = [question](const Arguments& args) -> Task {
        return std::bind_front(own::run, own::Settings::from(args, question));
      },
      .where = "on a network",
      .chosen_by = {&own::kLines.path}};

  const Options of_pairs = joined({{&own::kMaxDistance, &own::kSteps}, SecondType::options(kOther)});
  const Options of_map = joined({{&kEdge, &own::kStep}, own::kAt.all()});
  const Options of_sites{&kNameField, &own::kSiteRadius, &own::kLinkLength};
  if (question == Question::Intensity)
    return for_question(whole, question, joined({of_pairs, of_sites, {&kSimulations}}),
                        {own::kIntensity, own::kCriterion, own::kSummary, own::kLineLayer});
  if (question == Question::Hotspots)
    return for_question(whole, question, joined({of_pairs, of_map}),
                        {own::kHotspots, own::kSummary, own::kJunctionLayer, own::kLinkLayer});
  if (question == Question::All) return whole;
  return for_question(whole, question, joined({of_map, of_sites, {&own::kBandwidth, &own::kKernel, &kWeightField}}),
                      {own::kKFunction, own::kSummary});
}

}  // namespace stipple
