#include "core/inputs/transects/event_placement.h"

#include <map>

#include "core/inputs/lengths.h"
#include "core/io/text/number_text.h"
#include "core/io/text/text.h"
#include "geometry/base/parallel.h"
#include "geometry/line/track_index.h"

namespace stipple {
namespace {

constexpr std::uint32_t kAnyTransect = Event::kNone - 1;

class Placer {
 public:
  Placer(EventRecords& records, const Crs& crs, TransectEvents& out, const EventSettings& settings, Monitor& monitor)
      : records_(records),
        crs_(crs),
        out_(out),
        survey_(out.survey),
        settings_(settings),
        monitor_(monitor),
        tolerance_(survey_.tolerance + survey_.frame.slack(crs)),
        is_observed_(survey_.tracks.size()) {
    for (const Survey::Part& stretch : survey_.stretches) is_observed_[stretch.track] = true;
    if (records.named.empty()) return;

    // "7" and "7.0" name one transect, as they do in a spreadsheet, unless both exist.
    std::map<std::string, std::uint32_t> by_text;
    std::map<double, std::uint32_t> by_number;
    const auto id_of = [&](std::uint32_t t) { return survey_.roads.empty() ? survey_.ids[t] : survey_.roads[t].id; };
    for (std::uint32_t t = 0; t < survey_.ids.size(); ++t) {
      const auto [first, is_new] = by_text.emplace(id_of(t), t);
      namesakes_.push_back(first->second);
      if (const auto number = plain_number(id_of(t)); is_new && number && !by_number.emplace(*number, t).second)
        by_number[*number] = Event::kNone;
    }
    // 1.1 and 1.10 are two codes, unless one file has only the first and the other only the second.
    std::map<double, int> spellings;
    for (const std::string& name : records.transect_names) ++spellings[plain_number(name).value_or(kInfinity)];
    for (const std::string& name : records.transect_names) {
      const double value = is_code(name) && name.size() > 15 ? kInfinity : plain_number(name).value_or(kInfinity);
      const bool fraction = value != std::floor(value);
      const auto number = fraction && spellings[value] > 1 ? by_number.end() : by_number.find(value);
      transects_.push_back(by_text.contains(name)      ? by_text[name]
                           : number != by_number.end() ? number->second
                                                       : Event::kNone);
      if (transects_.back() == Event::kNone && out.unknown_name.empty()) out.unknown_name = name;
      if (fraction && transects_.back() != Event::kNone && !by_text.contains(name)) {
        monitor.warning("the events on {} are put on the {} {}; if that is another, write the names as text",
                        in_quotes(name), settings.survey.noun(), in_quotes(id_of(transects_.back())));
      }
    }
  }

  void place_distances() {
    if (records_.chainages && !records_.located.unit && survey_.unit.is_long()) records_.located.unit = unit_named("m");
    const double scale = scale_to(survey_.unit, records_.located.unit, "the distances in " + records_.name, monitor_);
    out_.events.resize(records_.size);
    for (std::uint32_t i = 0; i < records_.size; ++i) {
      Event& event = out_.events[i] = {scale * records_.distances[i], i};
      const std::uint32_t transect = survey_.ids.size() == 1 && transect_of(i) == kAnyTransect ? 0 : transect_of(i);
      if (std::isnan(event.distance)) {
        event.status = EventStatus::NoPosition;
      } else if (transect >= kAnyTransect) {
        event.status = EventStatus::UnknownTransect;
      } else {
        const auto& tracks = survey_.tracks;
        const double slack = end_slack(event.distance);
        auto track = std::partition_point(tracks.begin(), tracks.end(), [&](const Track& t) {
          return t.transect < transect || (t.transect == transect && t.along.back() + slack < event.distance);
        });
        if (track == tracks.end() || track->transect != transect) --track;
        event.track = static_cast<std::uint32_t>(track - tracks.begin());
        if (event.distance < track->along.front() - slack || event.distance > track->along.back() + slack)
          event.status = EventStatus::PastEnd;
      }
    }
    out_.weights = std::move(records_.columns.weights);
  }

  void place_names() {
    for (std::uint32_t i = 0; i < records_.size; ++i) {
      const std::uint32_t transect = survey_.ids.size() == 1 && transect_of(i) == kAnyTransect ? 0 : transect_of(i);
      const auto first = std::partition_point(survey_.stretches.begin(), survey_.stretches.end(),
                                              [&](const Survey::Part& s) { return survey_.transect_of(s) < transect; });
      if (first != survey_.stretches.end() && survey_.transect_of(*first) == transect) {
        out_.events.push_back({first->span.from, i, static_cast<std::uint32_t>(first->track)});
      } else {
        out_.events.push_back(
            {.record = i, .status = transect >= kAnyTransect ? EventStatus::UnknownTransect : EventStatus::Excluded});
      }
    }
    out_.weights = std::move(records_.columns.weights);
  }

  void place_points() {
    const std::vector<double>& heights = records_.located.heights;
    if (settings_.survey.true_length && heights.empty()) {
      refuse_verticals("points without Z values");
      monitor_.warning(
          "{} has no Z values, so its points are placed in plan; if a column has them, name it z or elevation",
          records_.name);
    }
    const TrackIndex index(heights.empty() ? std::span(survey_.tracks) : std::span<const Track>(), tolerance_);
    const SlopeTrackIndex in_space(heights.empty() ? std::span<const Track>() : std::span(survey_.tracks), tolerance_);
    const double snap = length_in(settings_.snap, survey_.frame.unit()).value_or(kInfinity) + tolerance_;
    bring_into_frame(records_.located, crs_, records_.name, survey_.frame, monitor_);
    out_.points = std::move(records_.located.points);
    out_.heights = heights;
    out_.events.resize(records_.size);
    out_.off_line.assign(records_.size, kNull);
    parallel_ranges(records_.size, 1 << 14, [&](std::size_t begin, std::size_t end) {
      monitor_.check();
      for (auto i = static_cast<std::uint32_t>(begin); i < end; ++i) {
        const Vec2 p = out_.points[i];
        const std::uint32_t transect = transect_of(i);
        const bool has_position = is_somewhere(p) && (heights.empty() || std::abs(heights[i]) <= kLargest);
        if (!has_position || transect == Event::kNone) {
          out_.events[i] = {.record = i,
                            .status = has_position ? EventStatus::UnknownTransect : EventStatus::NoPosition};
          continue;
        }
        const auto named = transect == kAnyTransect ? std::nullopt : std::optional<std::size_t>(transect);
        const TrackIndex::Foot foot =
            heights.empty() ? foot_of(p, transect, index) : in_space.nearest({p.x, p.y, heights[i]}, named);
        out_.off_line[i] = foot.off_line;
        out_.events[i] = {foot.along, i, static_cast<std::uint32_t>(foot.track), Event::kNone,
                          foot.off_line > snap ? EventStatus::TooFar
                          : foot.past_end      ? EventStatus::PastEnd
                                               : status_by_place(p)};
      }
    });
    out_.weights = std::move(records_.columns.weights);
  }

  void place_traces() {
    refuse_verticals("traces");
    const TrackIndex index(survey_.tracks, tolerance_);
    const ShapeImport import(survey_.frame, crs_, records_.name);
    std::size_t touching = 0;
    std::size_t running = 0;
    bool first = true;
    for (std::uint32_t i = 0; i < records_.size; ++i) {
      monitor_.check();
      std::vector<Path>& trace = records_.traces[i];
      if (!trace.empty() && std::exchange(first, false))
        warn_if_ballpark(crs_, survey_.frame.measuring(), trace[0][0], records_.name, monitor_);
      for (Path& part : trace) part = import.line(part);
      const std::uint32_t transect = transect_of(i);
      std::vector<TrackIndex::Crossing> crossings = index.crossings(trace);
      std::erase_if(crossings, [&](const auto& c) { return !is_on(c.track, transect); });
      if (settings_.survey.is_network) keep_distinct(crossings);
      const auto add = [&](const Event& event, const TrackIndex::Crossing& crossing) {
        out_.events.push_back(event);
        if (!records_.columns.weights.empty()) out_.weights.push_back(records_.columns.weights[i]);
        if (!settings_.terzaghi || settings_.columns.attitude) return;
        out_.poles.push_back(pole_of_trace(crossing.direction));
        out_.sines.push_back(crossing.sine);
      };
      for (const TrackIndex::Crossing& crossing : crossings) {
        const bool runs = crossing.along.length() > 4 * tolerance_;
        running += runs ? 1 : 0;
        touching += !runs && crossing.at_trace_vertex ? 1 : 0;
        add({(crossing.along.from + crossing.along.to) / 2, i, static_cast<std::uint32_t>(crossing.track)}, crossing);
      }
      if (crossings.empty()) {
        add({.record = i,
             .status = trace.empty()              ? EventStatus::NoPosition
                       : transect == Event::kNone ? EventStatus::UnknownTransect
                                                  : EventStatus::NoCrossing},
            {.sine = 1, .direction = {0, 1}});
      }
    }
    if (touching > 0)
      monitor_.notice("{} at an end or a vertex of a trace: each is one event", counted(touching, "contact"));
    if (running > 0)
      monitor_.notice("{} where a trace runs along the transect: each is one event, at its middle",
                      counted(running, "contact"));
  }

  void find_stretches() {
    const auto& stretches = survey_.stretches;
    parallel_ranges(out_.events.size(), 1 << 14, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) {
        Event& event = out_.events[i];
        const EventColumns& columns = records_.columns;
        if (!columns.offsets.empty() && std::isnan(columns.offsets[event.record])) event.status = EventStatus::NoOffset;
        if (event.status == EventStatus::Used && !columns.poles.empty() && std::isnan(columns.poles[event.record].x))
          event.status = EventStatus::NoOrientation;
        if (event.status == EventStatus::Used && !out_.weights.empty() && std::isnan(out_.weights[i]) &&
            !settings_.is_of_sightings)
          event.status = EventStatus::NoWeight;
        if (event.status == EventStatus::Used && columns.times.lacks(event.record)) event.status = EventStatus::NoTime;
        if (event.status != EventStatus::Used) continue;
        const double slack = end_slack(event.distance);
        const auto stretch = std::partition_point(stretches.begin(), stretches.end(), [&](const Survey::Part& s) {
          return s.track < event.track || (s.track == event.track && s.span.to + slack < event.distance);
        });
        if (stretch != stretches.end() && stretch->track == event.track &&
            event.distance >= stretch->span.from - slack) {
          event.stretch = static_cast<std::uint32_t>(stretch - stretches.begin());
        } else {
          const bool outside =
              survey_.window && !survey_.window->contains(survey_.tracks[event.track].point_at(event.distance));
          event.status = outside ? EventStatus::OutsideWindow : EventStatus::Excluded;
        }
      }
    });
  }

 private:
  void refuse_verticals(std::string_view events) const {
    if (!survey_.has_verticals()) return;
    throw DataError("{} holds {}, which have no place on a vertical line; give points with Z, or their depths with {}",
                    records_.name, events, option::kDistanceField);
  }

  std::uint32_t transect_of(std::uint32_t record) const {
    return records_.named.empty() || records_.named[record] == EventRecords::kNoName
               ? kAnyTransect
               : transects_[records_.named[record]];
  }
  bool is_on(std::size_t track, std::uint32_t transect) const {
    return transect == kAnyTransect || namesakes_[survey_.tracks[track].transect] == transect;
  }

  /// On a network, a line that is left out gives way to one that is as near, so that their order does not matter.
  TrackIndex::Foot foot_of(Vec2 p, std::uint32_t transect, const TrackIndex& index) const {
    const auto is_named = [&](std::size_t track) { return is_on(track, transect); };
    const TrackIndex::Foot foot = transect == kAnyTransect ? index.nearest(p) : index.nearest_of(p, is_named).value();
    if (is_observed_[foot.track] || !settings_.survey.is_network) return foot;
    const auto is_usable = [&](std::size_t track) { return is_observed_[track] && is_named(track); };
    return index.nearest_of(p, is_usable, foot.off_line + 2 * tolerance_).value_or(foot);
  }

  /// A trace crosses a road that is drawn twice only once.
  void keep_distinct(std::vector<TrackIndex::Crossing>& crossings) const {
    std::stable_partition(crossings.begin(), crossings.end(), [&](const auto& c) { return is_observed_[c.track]; });
    Path places;
    std::erase_if(crossings, [&](const TrackIndex::Crossing& c) {
      const Vec2 p = places.emplace_back(survey_.tracks[c.track].point_at((c.along.from + c.along.to) / 2));
      return std::any_of(places.begin(), places.end() - 1, [&](Vec2 q) { return norm(p - q) <= 4 * tolerance_; });
    });
  }

  double end_slack(double distance) const {
    return survey_.rounding + tolerance_ + kNoise * std::min(kLargest, std::abs(distance));
  }

  EventStatus status_by_place(Vec2 p) const {
    // The whole strip beside a line that was searched counts as searched.
    if (settings_.is_of_sightings) return EventStatus::Used;
    if (survey_.window && !survey_.window->contains(p)) return EventStatus::OutsideWindow;
    const Window* zone = survey_.excluded.get();
    return zone != nullptr && zone->encloses(p) && !zone->index().nearest(p, zone->slack()) ? EventStatus::Excluded
                                                                                            : EventStatus::Used;
  }

  EventRecords& records_;
  const Crs& crs_;
  TransectEvents& out_;
  const Survey& survey_;
  const EventSettings& settings_;
  Monitor& monitor_;
  double tolerance_;
  std::vector<bool> is_observed_;  ///< This says of each track whether it has a stretch.
  /// These give the first transect with each name that the events have, and with the name of each transect.
  std::vector<std::uint32_t> transects_;
  std::vector<std::uint32_t> namesakes_;
};

}  // namespace

void place_events(EventRecords& records, const Crs& crs, TransectEvents& out, const EventSettings& settings,
                  Monitor& monitor) {
  Placer placer(records, crs, out, settings, monitor);
  if (records.form == EventRecords::Form::Distances) {
    placer.place_distances();
  } else if (records.form == EventRecords::Form::Names) {
    placer.place_names();
  } else if (records.form == EventRecords::Form::Points) {
    placer.place_points();
  } else {
    placer.place_traces();
  }
  placer.find_stretches();
}

}  // namespace stipple
