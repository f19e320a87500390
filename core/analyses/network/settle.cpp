// From where events fell on the lines to the places that are analysed, with what that shows of how they were recorded.

#include "core/analyses/network/steps.h"

namespace stipple::network {
namespace {

/// The events that are used, at their nearest places. Traces have no points.
struct Feet {
  std::vector<Place> places;
  Path points;
  std::vector<double> weights;
  Rows rows;

  Feet(const TransectEvents& placed, const Network& network) {
    for (std::size_t i = 0; i < placed.events.size(); ++i) {
      const Event& event = placed.events[i];
      if (event.status != EventStatus::Used) continue;
      places.push_back(network.place_of(Stop{event.stretch, event.distance}));
      if (!placed.points.empty()) points.push_back(placed.points[i]);
      if (!placed.weights.empty()) weights.push_back(placed.weights[i]);
      rows.push_back(event.record);
    }
  }
};

/// An event is far if neither the width of a road nor its rounding explains how far it lies from its line.
void describe_offsets(const TransectEvents& placed, const Settings& settings, const Data& data, Monitor& monitor) {
  const Unit& unit = data.unit();
  const double half_line = data.usual_road / 2;
  const double usual = unit.metres > 0 ? 30 / unit.metres : data.network.extent() / 100;
  const double limit = std::max(std::min(usual, half_line), 1.5 * data.practice.coarse_step());
  double farthest = 0;
  std::size_t used = 0;
  std::size_t far = 0;
  for (std::size_t i = 0; i < placed.off_line.size(); ++i) {
    if (placed.events[i].status != EventStatus::Used) continue;
    farthest = std::max(farthest, placed.off_line[i]);
    ++used;
    far += placed.off_line[i] > limit ? 1 : 0;
  }
  if (far > 0 && (100 * far >= used || farthest > half_line)) {
    monitor.warning(
        "events lie up to {} from their line, and {} of the {} lie farther than {}; if those {}, they pile up on bends "
        "and junctions as false hotspots, sites and repeats, and {} {} leaves them out",
        unit.about(farthest, 3), far, used, unit.about(limit),
        settings.input.survey.id_field ? "name the wrong road" : "belong to lines that the network lacks", kSnap,
        roughly(limit));
  } else if (farthest > 10 * placed.survey.tolerance) {
    monitor.notice("events lie up to {} from their line; {} sets a limit", unit.about(farthest, 3), kSnap);
  }
}

double power_of(const Settings& settings, const Data& data, Report& report) {
  const Places& events = data.sample.first;
  const double step = data.practice.coarse_step();
  const double margin = std::max(data.usual_radius(), step);
  const auto places = NetworkRecording(data.network, events, data.practice).exposed(events, margin);
  double length = 0;
  for (const Exposed& edge : places[0]) length += edge.size;
  if (step < margin || length > data.network.length() / 3) return settings.power_for(places, report);
  if (settings.power) return *settings.power;
  throw DataError(
      "positions that are rounded to {} seldom tell which line an event was on, so no power of the exposure can be "
      "fitted; give {} a number",
      data.unit().about(step), option::kExposurePower);
}

}  // namespace

Places settled_places(const TransectEvents& placed, const Settings& settings, const Data& data, Monitor& monitor) {
  if (!settings.input.snap) describe_offsets(placed, settings, data, monitor);
  const Network& network = data.network;
  Feet feet(placed, network);
  std::size_t moved = 0;
  for (std::size_t i = 0; data.practice.rounding && i < feet.points.size(); ++i) {
    const Place foot =
        std::exchange(feet.places[i], data.practice.rounding->settled(network, feet.points[i], feet.places[i]));
    moved += norm(network.point_at(foot) - network.point_at(feet.places[i])) > network.tolerance() ? 1 : 0;
  }
  const Places events = Places::of(network, feet.places, feet.weights, feet.rows);
  auto [settled, beside] = NetworkRecording(network, events, data.practice).onto_junctions(events);
  if (moved + beside > 0)
    monitor.notice("moved {} onto the junction that they miss by a rounding", counted(moved + beside, "event"));
  return std::move(settled);
}

void settle_events(const Settings& settings, Data& data, Report& report) {
  data.usual_road = RoadSites::usual_road(data.network);
  if (const Feet feet(data.placed, data.network); feet.points.size() > 1) {
    data.practice.rounding = NetworkRounding::of(data.network, feet.points, feet.places,
                                                 data.frame().reprojection(Box::around(feet.points), data.placed.crs),
                                                 static_cast<bool>(settings.input.survey.id_field));
  }
  const Places& events = data.sample.first = settled_places(data.placed, settings, data, report);
  if (!(events.total() > 0)) throw DataError("every event has the weight 0; check {}", option::kWeightField);
  if (!settings.input.survey.exposure_field) return;
  data.power = power_of(settings, data, report);
  data.network.raise_exposures(data.power);
  data.practice.fits_power = !settings.power;
}

}  // namespace stipple::network
