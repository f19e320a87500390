#include <set>

#include "core/analyses/network/steps.h"
#include "core/analyses/shared/testing.h"
#include "core/inputs/points/point_records.h"
#include "core/inputs/two_types.h"

namespace stipple::network {
namespace {

/// The lines are read once for each type of event, and what is said of them is said once.
class SayingOnce : public Muted {
 public:
  explicit SayingOnce(Monitor& to) : Muted(&to), to_(to) {}

  void say(Tone tone, const std::string& text) override {
    if (said_.insert(text).second) to_.say(tone, text);
  }
  void show_progress(std::string_view stage, double fraction) override { to_.show_progress(stage, fraction); }

 private:
  Monitor& to_;
  std::set<std::string> said_;
};

Places places_of(const TransectEvents& placed, const Network& network, Monitor& monitor) {
  std::vector<Place> places;
  std::vector<double> weights;
  for (std::size_t i = 0; i < placed.events.size(); ++i) {
    if (placed.events[i].status != EventStatus::Used) continue;
    places.push_back(network.place_of(Stop{placed.events[i].stretch, placed.events[i].distance}));
    if (!placed.weights.empty()) weights.push_back(placed.weights[i]);
  }
  const Places events = Places::of(network, places, weights);
  auto [settled, moved] = NetworkRecording(network, events).onto_junctions(events);
  if (moved > 0) monitor.notice("moved {} onto the junction that they miss by a rounding", counted(moved, "event"));
  return std::move(settled);
}

Places second_type(const Settings& settings, SourceChoice other, const Data& data, Monitor& monitor) {
  EventSettings input = settings.input;
  const bool one_file = !other || other.shares_dataset(input.events);
  if (!other) {
    other.path.value = input.events.path.value;
    other.held = input.events.held;
    if (!other.layer) other.layer.value = input.events.layer.value;
  }
  const bool one_layer = one_file && other.layer.is(input.events.layer.value);
  input.events = other;
  input.weight_field = {};
  input.counts_rows = one_layer;
  TransectEvents placed = TransectEvents::read(one_layer, input, monitor);
  if (!placed.survey.frame.measuring().same_as(data.placed.survey.frame.measuring()) ||
      placed.survey.unit != data.unit())
    throw DataError("the two types differ in their CRS or unit, and the network has none; give it one");
  const std::vector<bool> shared =
      one_layer ? shared_rows({data.placed.ids, placed.ids, placed.layer_rows, placed.name}, other.where, monitor)
                : shared_places({data.placed.points}, {placed.points}, placed.name, monitor);
  for (Event& event : placed.events) {
    if (event.record < shared.size() && shared[event.record]) event.status = EventStatus::Excluded;
  }
  return places_of(placed, data.network, monitor);
}

void read_query(const Settings& settings, Data& data, Monitor& monitor) {
  const QueryPoints& query =
      data.query.emplace(QueryPoints::read(settings.at, "intensity", {"intensity", "expected", "z"},
                                           data.placed.survey.frame, settings.input.survey.reading, monitor));
  const LineSegments segments(data.network.lines());
  const double snap = length_in(settings.input.snap, data.unit()).value_or(kInfinity) + data.placed.survey.tolerance;
  double farthest = 0;
  for (const Vec2 p : query.points) {
    const auto nearest = is_somewhere(p) ? segments.index().nearest(p, snap) : std::nullopt;
    data.query_places.push_back(nearest ? std::optional(data.network.place_of(segments.nearest_on(nearest->id, p)))
                                        : std::nullopt);
    if (nearest) farthest = std::max(farthest, nearest->distance);
  }
  if (const auto lost = std::count(data.query_places.begin(), data.query_places.end(), std::nullopt); lost > 0)
    monitor.warning("{}: no value for {} without a position or too far from the network", settings.at.path,
                    counted(static_cast<std::size_t>(lost), "point"));
  if (farthest > 10 * data.placed.survey.tolerance && !settings.input.snap) {
    monitor.say(farthest > data.network.extent() / 4 ? Tone::Warning : Tone::Notice,
                fmt::format("the points of {} lie up to {} from the network; {} sets a limit", settings.at.path,
                            data.unit().show(farthest), kSnap));
  }
}

void convert_lengths(const Settings& settings, Data& data, Monitor& monitor) {
  const Network& network = data.network;
  const double tiny = network.length() / static_cast<double>(data.sample.first.size() + network.edges().size()) / 20;
  data.bandwidth = plausible_length(settings.bandwidth, {tiny, 2 * network.extent()}, data.unit(), monitor);
  data.max_distance =
      plausible_length(settings.max_distance, {tiny, widened(network.part_lengths()[0])}, data.unit(), monitor);
  data.step = length_in(settings.step, data.unit());
  if (data.step && network.length() / *data.step > kMostRows) {
    throw DataError("{} {} would cut {} of line into more than the limit of {:.0f} rows; check its unit", kStep,
                    settings.step.value, data.unit().show(network.length()), kMostRows);
  }
}

}  // namespace

Settings Settings::from(const Arguments& args) {
  using namespace option;
  check_per_length(args.named(kPer));
  check_coordinate_fields(args);
  const bool two_types = args.given(kOther.path) || args.given(kOther.layer) || args.given(kOther.where);
  return {.input = {.survey = SurveySettings::from(args, kLines),
                    .events = network::kEvents.chosen(args),
                    .distance_field = {},
                    .weight_field = args.named(kWeightField),
                    .snap = args.named(network::kSnap),
                    .terzaghi = {}},
          .joins = JoinSettings::from(args),
          .other = two_types ? std::optional(kOther.given(args)) : std::nullopt,
          .at = kAt.chosen(args),
          .bandwidth = args.named(kBandwidth),
          .step = args.named(kStep),
          .max_distance = args.named(kMaxDistance),
          .per = args.named(kPer),
          .kernel_name = args.text(network::kKernel),
          .kernel = std::min(static_cast<Kernel>(args.choice(network::kKernel)), Kernel::Gaussian),
          .edge = args.text(kEdge),
          .steps = args.count(kSteps),
          .seed = args.count(kSeed),
          .alpha = args.number(kAlpha),
          .testing = testing_from(args)};
}

double Data::id_of(std::size_t line) const {
  return plain_number(placed.survey.ids[network.lines()[line].transect]).value_or(kNull);
}

Data load(const Settings& settings, bool with_ids, Monitor& monitor) {
  SayingOnce once(monitor);
  TransectEvents placed = TransectEvents::read(with_ids || settings.other, settings.input, once);
  Network network = network_of(placed.survey, settings.joins, monitor);
  Data data{std::move(placed), std::move(network)};
  const Places& events = data.sample.first = places_of(data.placed, data.network, monitor);
  if (settings.other) data.sample.second = second_type(settings, *settings.other, data, once);
  if (!(events.total() > 0)) throw DataError("every event has the weight 0; check {}", option::kWeightField);
  warn_of_zero_weights(count_zeros(events.weights), "event", monitor);
  data.distinct = merge_repeats(data.network, events);
  data.density = Density::per_length(settings.per, data.unit());
  convert_lengths(settings, data, monitor);
  if (data.distinct.size() < 2) {
    const std::string what =
        events.size() == 1 ? "there is only one event" : fmt::format("all {} events are at one place", events.size());
    if (!data.bandwidth)
      throw DataError("{}, so no bandwidth can be chosen; check the events, or give a length as {}", what, kBandwidth);
    monitor.warning("{}, so the map shows only the kernel's shape", what);
  }
  if (settings.at) read_query(settings, data, monitor);
  return data;
}

}  // namespace stipple::network
