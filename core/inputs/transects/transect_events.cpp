#include "core/inputs/transects/transect_events.h"

#include "core/inputs/points/mapped_points.h"
#include "core/inputs/transects/design_checks.h"
#include "core/inputs/transects/event_placement.h"
#include "core/inputs/transects/terzaghi.h"
#include "core/inputs/transects/trace_map.h"
#include "core/io/text/number_text.h"
#include "core/io/text/text.h"
#include "geometry/base/parallel.h"

namespace stipple {
namespace {

struct StatusText {
  std::string_view name;
  std::string_view reason;
};

constexpr std::array<StatusText, 12> kStatusTexts{{
    {"used", ""},
    {"no position", "with a blank or missing position"},
    {"no weight", "with a blank weight"},
    {"unknown transect", "that name no known transect"},
    {"no crossing", "that cross no transect"},
    {"too far", "too far from the line"},
    {"past the end", "beyond an end of the transect"},
    {"outside window", "outside the window"},
    {"excluded", "in the excluded parts"},
    {"no date", "without a date in the span"},
    {"no orientation", "with a blank dip or direction, which makes the others look farther apart"},
    {"no offset", "with a blank offset"},
}};

void report(const TransectEvents& placed, const std::string& name, const EventSettings& settings, Monitor& monitor) {
  std::array<std::size_t, kStatusTexts.size()> counts{};
  double farthest = 0;
  const std::string_view noun = settings.survey.noun();
  for (std::size_t i = 0; i < placed.events.size(); ++i) {
    ++counts[static_cast<std::size_t>(placed.events[i].status)];
    if (placed.events[i].status == EventStatus::Used && !placed.off_line.empty())
      farthest = std::max(farthest, placed.off_line[i]);
  }
  std::vector<std::string> reasons;
  for (std::size_t status = 1; status < counts.size(); ++status) {
    if (counts[status] == 0) continue;
    reasons.push_back(
        fmt::format("{} {}", counts[status], replaced(std::string(kStatusTexts[status].reason), "transect", noun)));
    const bool is_excluded = EventStatus(status) == EventStatus::Excluded;
    if (is_excluded && settings.survey.has_logs()) reasons.back() += " or outside the logs";
    if (EventStatus(status) == EventStatus::UnknownTransect && !placed.unknown_name.empty())
      reasons.back() += ", such as " + in_quotes(placed.unknown_name);
    const bool expected =
        EventStatus(status) == EventStatus::NoCrossing || (is_excluded && !settings.survey.has_logs());
    // Those who ask for dates and offsets say what is missing of them.
    if (counts[0] > 0 && EventStatus(status) != EventStatus::NoTime && EventStatus(status) != EventStatus::NoOffset)
      monitor.say(expected ? Tone::Notice : Tone::Warning, fmt::format("{}: left out {}", name, reasons.back()));
  }
  if (counts[0] == 0) {
    throw DataError("no event of {} is on a {} ({}); check that both have the same CRS, unit and names", name, noun,
                    join(reasons, ", "));
  }
  double longest = 0;
  for (const Track& track : placed.survey.tracks) longest = std::max(longest, track.span().length());
  if (farthest > 10 * placed.survey.tolerance && !settings.snap && !settings.survey.is_network &&
      !settings.is_of_sightings) {
    monitor.say(farthest > longest / 2 ? Tone::Warning : Tone::Notice,
                fmt::format("events lie up to {} from their transect; {} sets a limit",
                            placed.survey.frame.unit().about(farthest, 3), option::kSnap));
  }
}

/// Along a transect, points that stand apart are a finding. They are a slip only if they are far from the lines too.
void warn_if_strays_used(const PointRecords& records, const TransectEvents& placed, Monitor& monitor) {
  double longest = 0;
  for (const Track& track : placed.survey.tracks)
    longest = std::max(longest, track.heights.empty() ? Box::around(track.vertices).diagonal() : track.span().length());
  if (std::any_of(placed.off_line.begin(), placed.off_line.end(), [&](double off) { return off > longest; }))
    warn_of_strays(records, "each goes to its nearest line or is left out", monitor);
}

/// Reads the lines, or lays them, and the events. It changes the settings to what these turn out to need.
std::pair<TransectRecords, EventRecords> read_records(EventSettings& settings, Monitor& monitor) {
  SurveySettings& survey = settings.survey;
  if (settings.scanlines.spacing) {
    TraceMap map = TraceMap::read(settings, monitor);
    survey.window = {};
    TransectRecords lines = map.scanlines(settings.scanlines, monitor);
    return {std::move(lines), std::move(map.records)};
  }

  const bool needs_heading = settings.columns.attitude && !survey.heading && !survey.heading_fields[0];
  if (needs_heading && !survey.true_length && TransectRecords::slope(survey, monitor)) {
    if (survey.measures)
      throw UsageError("with {} the slope of the lines is not known; give {}", survey.measures, option::kHeading);
    survey.true_length = {option::kTrueLength.flag(), "yes"};
    survey.reading.takes_heights = true;
  }
  TransectRecords lines = TransectRecords::read(survey, monitor);
  if (needs_heading && !lines.drawn())
    throw UsageError("the line is not on a map, so give its direction with {} AZIMUTH,PLUNGE", option::kHeading);
  if (needs_heading && !survey.true_length)
    monitor.notice("the lines of {} are taken as level; if they plunge, give {}", lines.name, option::kHeading);
  if (settings.length_unit) lines.length_unit = settings.length_unit;

  EventRecords events = EventRecords::read(lines, settings, monitor);
  if (events.form == EventRecords::Form::Names) {
    if (survey.exclude || survey.exclude_range)
      throw UsageError("the sightings have no places, so no part of a line can be left out; give {}",
                       option::kDistanceField);
    survey.window = {};
  }
  return {std::move(lines), std::move(events)};
}

void sort_events(Stretch& stretch) {
  if (std::is_sorted(stretch.x.begin(), stretch.x.end())) return;
  if (stretch.w.empty() && stretch.rows.empty()) return parallel_sort(stretch.x);
  std::vector<std::tuple<double, double, std::uint32_t>> events;
  for (std::size_t i = 0; i < stretch.x.size(); ++i)
    events.emplace_back(stretch.x[i], stretch.weight(i), stretch.rows.empty() ? 0 : stretch.rows[i]);
  std::sort(events.begin(), events.end());
  for (std::size_t i = 0; i < events.size(); ++i) {
    stretch.x[i] = std::get<0>(events[i]);
    if (!stretch.w.empty()) stretch.w[i] = std::get<1>(events[i]);
    if (!stretch.rows.empty()) stretch.rows[i] = std::get<2>(events[i]);
  }
}

}  // namespace

std::string_view status_name(EventStatus status) { return kStatusTexts[static_cast<std::size_t>(status)].name; }

TransectEvents TransectEvents::read(EventSettings settings, Monitor& monitor) {
  auto [transects, records] = read_records(settings, monitor);
  const bool by_name = records.form == EventRecords::Form::Names;
  const bool by_distance = by_name || records.form == EventRecords::Form::Distances;
  if (settings.survey.length && !records.transect_names.empty()) {
    transects.transects.clear();
    for (const std::string& id : records.transect_names) {
      if (!is_blank(id)) transects.transects.push_back({id, {}});
    }
    if (transects.transects.empty()) throw DataError("{} names no transect in {}", option::kIdField, records.name);
  }

  const Reading& reading = settings.survey.reading;
  const Crs crs = by_distance ? reading.crs.stated_crs
                              : crs_of_points(records.located, records.name, transects.crs, reading, monitor);
  if (!transects.crs && crs && transects.drawn() && !transects.is_literal) {
    monitor.notice("{} declares no CRS and is taken to be in {}", transects.name, crs.name());
  }
  TransectEvents out{
      Survey(transects, transects.crs ? transects.crs : crs, records.located.unit, settings.survey, monitor)};
  if (reading.crs.measuring || records.form == EventRecords::Form::Points) {
    warn_unless_flat(out.survey.frame, reading.crs.measuring ? "lengths" : "distances from the lines", reading.crs,
                     monitor);
  }

  place_events(records, by_distance ? out.survey.frame.measuring() : crs, out, settings, monitor);
  if (settings.terzaghi) weigh_by_angle(out, records.columns.poles, settings.pools_angles, monitor);
  out.has_places = !by_name;
  out.names_lines = !records.named.empty();
  const auto given_length = parse_length(settings.survey.length.value);
  out.knows_unit = out.survey.frame.measuring() || reading.crs.unit || transects.length_unit || transects.log_unit ||
                   (given_length && given_length->unit);
  out.crs = crs;
  out.columns = std::move(records.columns);
  out.layer_rows = records.layer_rows;
  report(out, records.name, settings, monitor);
  if (!settings.snap && !out.survey.window) warn_if_strays_used(records.located, out, monitor);
  if (settings.survey.is_network) return out;
  if (settings.events.where && out.names_lines && (settings.is_of_sightings || settings.pools_angles))
    warn_if_filter_empties(out, monitor);
  // Boreholes that overlap in plan, or fan out from one collar, are no mistake.
  if (!settings.survey.true_length) {
    warn_if_overlapping(out.survey, monitor);
    warn_if_branching(out.survey, monitor);
  }
  if (!settings.survey.measures) warn_if_tangled(out, monitor);
  if (by_distance && !by_name && !settings.survey.has_logs() && !settings.survey.time) note_empty_ends(out, monitor);
  if (records.form == EventRecords::Form::Traces && !settings.scanlines.spacing)
    warn_if_past_traces(out.survey, records.traces, monitor);
  return out;
}

Stretches TransectEvents::on_stretches(bool with_rows) const {
  Stretches stretches;
  for (const Survey::Part& part : survey.stretches)
    stretches.push_back({part.span.length(), {}, {}, survey.rounding, part.span.from, part.exposure});
  std::vector<std::size_t> counts(stretches.size());
  for (const Event& event : events) {
    if (event.status == EventStatus::Used) ++counts[event.stretch];
  }
  for (std::size_t s = 0; s < stretches.size(); ++s) stretches[s].x.reserve(counts[s]);

  for (std::size_t i = 0; i < events.size(); ++i) {
    if (events[i].status != EventStatus::Used) continue;
    Stretch& stretch = stretches[events[i].stretch];
    stretch.x.push_back(std::clamp(events[i].distance - stretch.start, 0.0, stretch.length));
    if (!weights.empty()) stretch.w.push_back(weights[i]);
    if (with_rows) stretch.rows.push_back(events[i].record);
  }
  parallel_for(stretches.size(), [&](std::size_t s) { sort_events(stretches[s]); });
  return stretches;
}

}  // namespace stipple
