#include "core/analyses/survey/orientation.h"

#include <numeric>

namespace stipple {
namespace orientation {
namespace {

using field::real, field::whole, field::words;

constexpr Option kSetCount{.name = "sets",
                           .type = OptionType::Integer,
                           .label = "Number of sets",
                           .help = "How many sets to find. auto takes those that stand clear of chance.",
                           .fallback = "auto",
                           .words = "auto",
                           .least = 1,
                           .most = 12};

constexpr LayerSpec kSets(
    "sets", "A row for each set, the most closely spaced first",
    {whole("set n", "Its number, and how many events it has"),
     real("dip azimuth",
          "Its mean dip and the direction of that. Traces have no dip, and their azimuth is the way they run"),
     real("strike", "Its strike, by the right-hand rule"),
     real("spread", "The root mean square of its events' angles from the mean, in degrees"),
     real("spacing", "The mean distance between its planes, at right angles to them; for traces, in the map"),
     real("share", "Its share of all the events' weights"), field::kUnit},
    {.listed = "set n dip azimuth spread spacing unit"});
constexpr LayerSpec kLabelled(
    "events", "Every input event with its set. Without lines they are the traces",
    {whole("set", "The number of its set, or 0 if it is in none"), words("transect", "Its line", "On lines"),
     real(field::kFell.names, field::kFell.meaning, "On lines"), field::kStatus,
     real("weight", "How many planes it stands for, or without lines the trace's length in the window"), field::kInputs,
     field::kSourceId},
    {"classes", "set"});

struct Settings {
  EventSettings input;
  std::optional<std::size_t> sets;

  static Settings from(const Arguments& args) {
    return {EventSettings::from(args, true),
            args.is(kSetCount, "auto") ? std::nullopt : std::optional(args.count(kSetCount))};
  }
};

Data load(const Settings& settings, Report& report) {
  EventSettings input = settings.input;
  if (report.wants(kLabelled)) input.columns.identity = ColumnSettings::Identity::Fields;
  Data data;
  data.poles.are_level = !input.columns.attitude;
  const auto add = [&](std::size_t row, Vec3 pole, double weight) {
    data.rows.push_back(static_cast<std::uint32_t>(row));
    data.poles.axes.push_back(pole);
    data.poles.weights.push_back(weight);
  };
  if (input.survey.transects || input.survey.length || input.scanlines.spacing) {
    const TransectEvents& placed = data.placed.emplace(TransectEvents::read(input, report));
    for (std::size_t i = 0; i < placed.events.size(); ++i) {
      if (placed.events[i].status == EventStatus::Used && placed.weights[i] > 0)
        add(i, placed.poles[i], placed.weights[i]);
    }
    for (const std::uint32_t event : data.rows) data.poles.sources.push_back(placed.events[event].record);
    data.unit = placed.survey.unit;
    data.headings = Headings::of(placed.survey);
    data.measure = std::accumulate(data.headings.lengths.begin(), data.headings.lengths.end(), 0.0);
  } else {
    const TraceMap& map = data.map.emplace(TraceMap::read(input, report));
    for (std::size_t i = 0; i < map.lengths.size(); ++i) {
      if (map.lengths[i] > 0) add(i, map.poles[i], map.lengths[i]);
    }
    data.unit = map.frame.unit();
    data.measure = map.window->area();
    if (data.rows.size() < map.lengths.size())
      report.warning("left out {} with no length in the window, or no weight",
                     counted(map.lengths.size() - data.rows.size(), "feature"));
  }
  if (data.rows.empty()) throw DataError("every event has a weight of 0; check {}", option::kWeightField);
  return data;
}

double total_weight(const Data& data) {
  return std::accumulate(data.poles.weights.begin(), data.poles.weights.end(), 0.0);
}

/// Returns the share of a set's weight that is capped, which is about the share of it that is missed.
double capped_share(const Data& data, const JointSets& found, std::size_t k) {
  double capped = 0;
  for (std::size_t i = 0; data.placed && i < data.rows.size(); ++i)
    capped += found.labels[i] == k + 1 && data.placed->sines[data.rows[i]] < least_sine() ? data.poles.weights[i] : 0;
  return capped / found.sets[k].weight;
}

/// Says whether less smoothing shows one more set that is clear.
bool hides_a_set(const Data& data, const JointSets& found, const Monitor& monitor) {
  const std::vector<JointSets::Set> more = JointSets::find(data.poles, found.sets.size() + 1, monitor).sets;
  return more.size() > found.sets.size() &&
         std::all_of(more.begin(), more.end(), std::mem_fn(&JointSets::Set::is_clear));
}

void describe(const Data& data, const Settings& settings, const JointSets& found, Report& report) {
  constexpr std::size_t kFew = 20;
  constexpr double kWide = 15;
  const std::string_view noun = data.map ? "trace" : data.poles.are_level ? "crossing" : "plane";
  const std::string all = counted(data.rows.size(), noun);
  const auto loose = static_cast<std::size_t>(std::count(found.labels.begin(), found.labels.end(), 0));
  if (found.sets.empty()) {
    report.note("No set stands clear of chance among {}. To describe the densest directions all the same, give {}.",
                all, kSetCount);
  } else {
    report.note("{} among {}{}.", counted(found.sets.size(), "set"), all,
                loose > 0 ? fmt::format(", of which {} {} in no set", loose, loose > 1 ? "are" : "is") : "");
  }
  for (std::size_t k = 0; k < found.sets.size(); ++k) {
    const JointSets::Set& set = found.sets[k];
    std::string text =
        fmt::format("Set {} {}, with a spread of {:.0f}\u00b0. Its {} {} a {} of {}.", k + 1,
                    attitude_text(set.pole, data.poles.are_level), set.spread, counted(set.count, noun),
                    set.count > 1 ? "give" : "gives", data.poles.are_level ? "spacing in the map" : "true spacing",
                    data.unit.about(data.measure / set.weight, set.count < kFew ? 1 : 2));
    if (const double capped = capped_share(data, found, k); capped > 0.15)
      text += fmt::format(
          " Since {:.0f}% of its weight is within 15\u00b0 of the line, some of it is missed: it is closer-spaced than "
          "that, and nearer to the line's direction.",
          100 * capped);
    if (set.count < kFew) text += " So few make that rough.";
    if (set.spread > kWide && set.elongation > 2.5)
      text += " Its poles lie along an arc, as in a fold or a fan, so no one direction or spacing describes it.";
    if (!set.is_clear) text += " It does not stand clear of chance, or of a set beside it.";
    report.note("{}", text);
  }
  if (!settings.sets && !found.sets.empty() && hides_a_set(data, found, report))
    report.note("With less smoothing one more set shows; try {} {}.", kSetCount, found.sets.size() + 1);
  if (settings.sets > found.sets.size())
    report.warning("the directions have only {}, and not the {} that {} asks for", counted(found.sets.size(), "peak"),
                   *settings.sets, kSetCount);

  const std::string density = roughly(total_weight(data) / data.measure, 3);
  const std::string& unit = data.unit.name;
  report.note("All together, there {} {} {} of {} per {}{}{}.", density == "1" ? "is" : "are", density,
              data.poles.are_level ? unit : unit + "\u00b2", data.poles.are_level ? "trace" : "plane", unit,
              data.poles.are_level ? "\u00b2 (P21)" : "\u00b3 (P32)",
              data.placed ? ", as far as the lines can see" : "");
  if (!found.sets.empty())
    report.note(
        "A spread is the usual angle from the set's mean. To see whether a set clusters, give the layer events to "
        "transect, with {} \"set = 1\" and {}.",
        option::kEvents.where,
        data.map                           ? option::kScanlines.flag()
        : settings.input.scanlines.spacing ? "lines of your own"
                                           : "the same lines");
}

Table sets_layer(const Data& data, const JointSets& found) {
  Table table = kSets.table();
  std::vector<Attitude> means;
  for (const JointSets::Set& set : found.sets)
    means.push_back(data.poles.are_level ? Attitude{kNull, trend_of(set.pole)} : Attitude::of(set.pole));
  table.add_rows(means.size())
      .set("set", all_rows(means.size()), [](std::size_t k) { return k + 1; })
      .set("n", found.sets, &JointSets::Set::count);
  table.set("dip", means, &Attitude::dip)
      .set("azimuth", means, &Attitude::azimuth)
      .set("spread", found.sets, &JointSets::Set::spread);
  table.set("strike", means, [&](const Attitude& mean) { return data.poles.are_level ? mean.azimuth : mean.strike(); });
  table.set("spacing", found.sets, [&](const JointSets::Set& set) { return data.measure / set.weight; });
  table.set("share", found.sets, [all = total_weight(data)](const JointSets::Set& set) { return set.weight / all; })
      .set_text("unit", data.unit.name);
  return table;
}

Table labelled_layer(const Data& data, const JointSets& found, Monitor& monitor) {
  std::vector<double> sets(data.placed ? data.placed->events.size() : data.map->lengths.size(), kNull);
  for (std::size_t i = 0; i < data.rows.size(); ++i) sets[data.rows[i]] = static_cast<double>(found.labels[i]);
  const auto add_sets = [&](Table& table) { table.all_rows().set("set", sets); };
  if (data.placed) return transect_event_layer(kLabelled, *data.placed, monitor, add_sets);

  const TraceMap& map = *data.map;
  const ShapeImport import(map.frame, map.frame.output_crs(), map.records.name);
  Table table = kLabelled.table(ShapeKind::Lines);
  for (std::size_t i = 0; i < sets.size(); ++i) {
    Polygon parts;
    for (const Path& part : map.records.traces[i]) parts.push_back(import.line(part));
    const EventStatus status = parts.empty()                ? EventStatus::NoPosition
                               : std::isnan(map.lengths[i]) ? EventStatus::NoWeight
                               : std::isnan(sets[i])        ? EventStatus::OutsideWindow
                                                            : EventStatus::Used;
    table.add_rows(1)
        .set("weight", map.lengths[i])
        .set_text("status", status_name(status))
        .add_shape(std::vector<Polygon>{parts});
  }
  add_sets(table);
  map.records.columns.copy_to(table, all_rows(sets.size()), monitor);
  table.to_output_crs(map.frame);
  return table;
}

void run(const Settings& settings, Report& report) {
  const Data data = load(settings, report);
  const JointSets found = JointSets::find(data.poles, settings.sets, report);
  describe(data, settings, found, report);
  report.add(sets_layer(data, found));
  if (report.wants(kLabelled)) report.add(labelled_layer(data, found, report));
  if (report.wants_figure) report.result.figure = draw(data, found);
}

}  // namespace

std::string attitude_text(Vec3 pole, bool of_traces) {
  if (of_traces) return fmt::format("runs towards {:.0f}\u00b0", wrapped(std::round(trend_of(pole)), 180));
  const Attitude mean = Attitude::of(pole);
  return fmt::format("dips {:.0f}\u00b0 towards {:.0f}\u00b0", mean.dip, wrapped(std::round(mean.azimuth)));
}

}  // namespace orientation

Analysis orientation_analysis() {
  using namespace option;
  using namespace orientation;
  static constexpr Option kPlanes =
      with_help(kEvents.path, "The joints: a log or points with their dips, or traces in a map.");
  const Options shared = EventSettings::options();
  return {.name = "orientation",
          .title = "Sets of joints and their true spacing",
          .description =
              "The sets among logged joints or mapped traces, with their mean direction, their spread and their "
              "spacing, allowing for the angle at which the line meets them (Terzaghi 1965).",
          .example =
              "sample_data/borehole_joints.csv sets.gpkg --distance-field depth --length 120 --heading 40,60 "
              "--dip-field dip --azimuth-field dipdir",
          .question = kWhatMissed,
          .essentials = "input transects distance_field dip_field azimuth_field heading",
          .options = joined({{&kPlanes, &kSetCount},
                             without(shared, joined({TimeSettings::options(), {&kTerzaghi, &kExposureField}}))}),
          .withheld = shared,
          .layers = {kSets, kLabelled},
          .unit_from = &kTransects.path,
          .prepare = prepare<orientation::Settings, orientation::run>};
}

}  // namespace stipple
