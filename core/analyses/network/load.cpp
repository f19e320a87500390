#include <set>

#include "core/analyses/network/steps.h"
#include "core/inputs/points/point_records.h"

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
  input.columns = {.identity = ColumnSettings::Identity::Id, .time = one_layer ? input.columns.time : TimeSettings{}};
  input.counts_rows = one_layer;
  TransectEvents placed = TransectEvents::read(input, monitor);
  if (!placed.survey.frame.measuring().same_as(data.frame().measuring()) || placed.survey.unit != data.unit())
    throw DataError("the two types differ in their CRS or unit, and the network has none; give it one");
  const std::vector<bool> shared =
      one_layer ? shared_rows({data.placed.columns.ids, placed.columns.ids, placed.layer_rows, placed.columns.source},
                              other.where, monitor)
                : shared_places({data.placed.points}, {placed.points}, placed.columns.source, monitor);
  for (Event& event : placed.events) {
    if (event.record < shared.size() && shared[event.record]) event.status = EventStatus::Excluded;
  }
  return settled_places(placed, settings, data, monitor);
}

/// Leaves the cases in `placed`, and returns the others without their weights.
TransectEvents split_off_others(TransectEvents& placed, const SecondType& second, Monitor& monitor) {
  const Categories& types = placed.columns.types;
  const std::uint32_t cases = second.code_in(types, monitor);
  const auto keep = [&](TransectEvents& some, const auto& wants) {
    return retain([&](std::size_t i) { return wants(types.codes[some.events[i].record]); }, some.events, some.weights,
                  some.off_line, some.points, some.heights);
  };
  if (const std::size_t blank = keep(placed, [](std::uint32_t code) { return code != Categories::kBlank; }); blank > 0)
    monitor.warning("{}: skipped {} with a blank type", placed.columns.source, counted(blank, "event"));
  TransectEvents others = placed;
  others.weights.clear();
  keep(others, [&](std::uint32_t code) { return code != cases; });
  keep(placed, [&](std::uint32_t code) { return code == cases; });
  for (const TransectEvents* some : {&placed, &others}) {
    if (std::none_of(some->events.begin(), some->events.end(),
                     [](const Event& event) { return event.status == EventStatus::Used; }))
      throw DataError("no event {} {} {} is on a line; check their positions", some == &placed ? "of" : "besides",
                      second.cases, in_quotes(second.cases.value));
  }
  return others;
}

void read_query(const Settings& settings, Data& data, Monitor& monitor) {
  const QueryPoints& query = data.query.emplace(QueryPoints::read(
      settings.at, kIntensity.table(ShapeKind::Point), data.frame(), settings.input.survey.reading, monitor));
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

}  // namespace

Settings Settings::from(const Arguments& args, Question question) {
  using namespace option;
  check_coordinate_fields(args);
  const std::optional<SecondType> second = SecondType::from(args, kOther);
  const ColumnSettings columns{.weight = args.named(kWeightField),
                               .identity = second ? ColumnSettings::Identity::Id : ColumnSettings::Identity::None,
                               .type = args.named(kTypeField),
                               .time = TimeSettings::from(args)};
  const EventSettings input{
      network_lines(args, kLines), network::kEvents.chosen(args), {}, columns, args.named(network::kSnap), {}};
  Settings settings{LineSettings::from(args, question, input),
                    JoinSettings::from(args),
                    second,
                    kAt.chosen(args),
                    std::min(static_cast<Kernel>(args.choice(network::kKernel)), Kernel::Gaussian),
                    args.text(kEdge),
                    args.count(kSteps),
                    args.named(kSiteRadius),
                    args.named(kLinkLength)};
  if (question == Question::Pairs) check_curves_fit(settings.testing, 2 * args.number(kSteps), kSteps);
  return settings;
}

Interval Data::radii_for(std::size_t events) const {
  const Interval radii = radii_to_search(network, events);
  const double least = std::max(radii.from, practice.coarse_step());
  return {least, std::max(radii.to, 4 * least)};
}

std::vector<Path> Data::paths_of(const EdgeSpans& spans) const {
  std::vector<Path> paths;
  for (const auto& [edge, part] : spans) paths.push_back(network.between(edge, part));
  std::erase_if(paths, [](const Path& path) { return path.size() < 2; });
  return paths;
}

Data load(const Settings& settings, Report& report) {
  SayingOnce once(report);
  LineData lines = settings.read(kEventLayer, report, once);
  Network network = network_of(lines.survey(), settings.joins, report);
  Data data{std::move(lines), std::move(network)};
  const auto others = settings.other && settings.other->field
                          ? std::optional(split_off_others(data.placed, *settings.other, report))
                          : std::nullopt;
  settle_events(settings, data, report);
  const Places& events = data.sample.first;
  if (settings.other)
    data.sample.second = others ? settled_places(*others, settings, data, once)
                                : second_type(settings, settings.other->source, data, once);
  warn_of_zero_weights(count_zeros(events.weights), "event", report);
  data.distinct = merge_repeats(data.network, events);

  const Network& graph = data.network;
  const double tiny = graph.length() / static_cast<double>(events.size() + graph.edges().size()) / 20;
  data.step = length_in(settings.step, data.unit());
  settings.convert_lengths(data, tiny, 2 * graph.extent(), graph.part_lengths()[0], graph.length(), report);
  if (events.size() < 2 && !data.sample.second && !settings.asks(Question::Intensity))
    throw DataError("there is only one event, and this takes at least two; check the input and its filter");
  if (data.distinct.size() < 2 && settings.question != Question::Pairs) {
    const std::string what =
        events.size() == 1 ? "there is only one event" : fmt::format("all {} events are at one place", events.size());
    if (!data.bandwidth)
      throw DataError("{}, so no bandwidth can be chosen; check the events, or give a length as {}", what, kBandwidth);
    report.warning("{}, so the map shows only the kernel's shape", what);
  }
  if (settings.at) read_query(settings, data, report);
  return data;
}

}  // namespace stipple::network
