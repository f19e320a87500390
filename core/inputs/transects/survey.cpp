#include "core/inputs/transects/survey.h"

#include "core/inputs/lengths.h"
#include "core/inputs/points/polygon_records.h"
#include "core/inputs/transects/measures.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

std::shared_ptr<const Window> read_area(const SourceChoice& dataset, const Survey& survey, const Crs& crs,
                                        const Reading& reading, Monitor& monitor) {
  if (!dataset) return nullptr;
  if (!survey.drawn())
    throw UsageError("{} needs transects that are lines; to leave out distances use {}", dataset.path,
                     option::kExcludeRange);
  PolygonRecords polygons = PolygonRecords::read(dataset, {}, reading, monitor);
  polygons.adopt(crs, monitor);
  return polygons.windows(survey.frame, monitor)[0];
}

std::vector<Interval> excluded_ranges(const Setting& setting, const Unit& unit) {
  const std::vector<double> ends = lengths_in(setting, unit);
  std::vector<Interval> ranges;
  for (std::size_t i = 0; i + 1 < ends.size(); i += 2) {
    if (ends[i] >= ends[i + 1])
      throw DataError("{} {} ends before it starts; check its units", setting, in_quotes(setting.value));
    ranges.push_back({ends[i], ends[i + 1]});
  }
  return ranges;
}

/// The track was joined from some of the parts, and each of its segments has the exposure of the part that it lies on.
void add_sections(std::size_t index, const Track& track, const std::vector<Path>& parts,
                  const std::vector<double>& exposures, std::vector<Survey::Part>& sections) {
  if (std::adjacent_find(exposures.begin(), exposures.end(), std::not_equal_to<>()) == exposures.end()) {
    sections.push_back({index, track.span(), exposures.empty() ? 1 : exposures[0]});
    return;
  }
  std::vector<Segment> segments;
  std::vector<double> exposure_of;
  for (std::size_t p = 0; p < parts.size(); ++p) {
    for (std::size_t i = 1; i < parts[p].size(); ++i) {
      if (parts[p][i - 1] == parts[p][i]) continue;
      segments.push_back({parts[p][i - 1], parts[p][i]});
      exposure_of.push_back(exposures[p]);
    }
  }
  const SegmentIndex nearby(segments);
  for (std::size_t i = 1; i < track.vertices.size(); ++i) {
    const double exposure = exposure_of[nearby.nearest(0.5 * (track.vertices[i - 1] + track.vertices[i]))->id];
    if (i == 1 || sections.back().exposure != exposure) sections.push_back({index, {track.along[i - 1], 0}, exposure});
    sections.back().span.to = track.along[i];
  }
}

}  // namespace

Survey::Survey(const TransectRecords& records, const Crs& crs, const std::optional<Unit>& stated,
               const SurveySettings& settings, Monitor& monitor) {
  const Path vertices = records.vertices();
  check_degrees(vertices, crs, records.name, settings.reading.crs.stated);
  if (settings.time && records.drawn())
    throw UsageError("{} is a date or a time, but the transects are lines; give {} in their place", settings.start,
                     option::kEnd);
  frame = Frame(records.drawn() ? crs : Crs(), vertices, crs, stated ? stated : records.length_unit,
                settings.reading.crs, monitor);
  unit = frame.unit();
  if (!vertices.empty()) warn_if_ballpark(crs, frame.measuring(), vertices[0], records.name, monitor);
  cut(add_tracks(records, crs, settings, monitor), crs, settings, monitor);
}

std::vector<Survey::Part> Survey::add_tracks(const TransectRecords& records, const Crs& crs,
                                             const SurveySettings& settings, Monitor& monitor) {
  const double start = length_in(settings.start, unit).value_or(0);
  std::optional<double> given_length = length_in(settings.length, unit);
  if (given_length && settings.length_is_end) *given_length -= start;
  if (given_length && !(*given_length > 0))
    throw DataError("{} is not after {}; check both", settings.length, settings.start);
  const double per_stated = scale_to(unit, records.length_unit, "the lengths in " + records.name, monitor);
  const ShapeImport import(frame, crs, records.name);
  std::vector<Part> sections;
  std::size_t broken = 0;
  std::size_t closed = 0;
  for (const TransectRecords::Transect& transect : records.transects) {
    const std::size_t first = tracks.size();
    std::vector<Path> parts;
    double coordinate_rounding = 0;
    for (const Path& part : transect.parts) {
      coordinate_rounding =
          std::max(coordinate_rounding, Box::around(parts.emplace_back(import.line(part))).rounding());
    }
    const double touch = 4 * coordinate_rounding + frame.slack(crs);
    if (settings.measures) {
      for (Track& track : measured_tracks(transect, ids.size(), import, frame, touch))
        tracks.push_back(std::move(track));
    } else {
      add_joined(parts, start, given_length.value_or(transect.length * per_stated), touch);
    }
    if (tracks.size() == first) {
      throw DataError("transect {} of {} has no length{}; remove it", in_quotes(transect.id), records.name,
                      settings.measures ? " in its measures" : "");
    }
    for (std::size_t t = first; t < tracks.size(); ++t) {
      const Path& line = tracks[t].vertices;
      closed += !line.empty() && norm(line.back() - line.front()) <= touch ? 1 : 0;
      add_sections(t, tracks[t], parts, transect.exposures, sections);
    }
    broken += tracks.size() - first > 1 ? 1 : 0;
    tolerance = std::max(tolerance, touch);
    rounding = std::max({rounding, coordinate_rounding,
                         rounding_at(std::abs(tracks[first].along.front()) + std::abs(tracks.back().along.back()))});
    ids.push_back(transect.id);
  }
  if (settings.measures) unit = unit_of_measures(tracks, frame, monitor);
  if (settings.is_network) return sections;
  if (broken > 0)
    monitor.notice("{} with gaps: each part has its own end correction, and {}", counted(broken, "transect"),
                   settings.measures ? "keeps its measures" : "distance runs on without the gaps");
  if (closed > 0) monitor.notice("{}: each is opened at its first vertex", counted(closed, "closed line"));
  return sections;
}

void Survey::add_joined(std::vector<Path> parts, double start, double true_length, double touch) {
  const std::size_t first = tracks.size();
  double length = 0;
  if (parts.empty()) tracks.push_back({ids.size(), {}, {0, length = true_length}});
  for (Path& line : join_parts(std::move(parts), touch)) {
    std::vector<double> along = frame.distances_along(line);
    for (double& distance : along) distance += length;
    length = along.back();
    tracks.push_back({ids.size(), std::move(line), std::move(along)});
  }
  if (!(length > 0)) tracks.resize(first);
  for (Track& track : std::span(tracks).subspan(first)) {
    for (double& distance : track.along)
      distance = start + (true_length > 0 ? distance / length * true_length : distance);
  }
}

void Survey::cut(const std::vector<Part>& sections, const Crs& crs, const SurveySettings& settings, Monitor& monitor) {
  const std::vector<Interval> ranges = excluded_ranges(settings.exclude_range, unit);
  window = read_area(settings.window, *this, crs, settings.reading, monitor);
  excluded = read_area(settings.exclude, *this, crs, settings.reading, monitor);
  double whole = 0;
  double kept = 0;
  double unexposed = 0;
  for (const auto& [t, section, exposure] : sections) {
    if (exposure == 0) {
      unexposed += section.length();
      continue;
    }
    std::vector<Interval> spans = window ? intervals_inside(tracks[t], *window) : std::vector{tracks[t].span()};
    std::vector<Interval> cuts = excluded ? intervals_inside(tracks[t], *excluded) : std::vector<Interval>{};
    cuts.insert(cuts.end(), ranges.begin(), ranges.end());
    cuts.insert(cuts.end(), {{-kInfinity, section.from}, {section.to, kInfinity}});
    for (const Interval gap : cuts) spans = subtract(spans, gap, 4 * rounding);
    whole += section.length();
    for (const Interval span : spans) {
      if (span.length() <= 4 * rounding) continue;
      stretches.push_back({t, span, exposure});
      kept += span.length();
    }
  }
  if (unexposed > 0) {
    monitor.warning("{} of {} with an exposure of 0 is left out as not surveyed, with any events on it",
                    unit.show(unexposed), settings.noun());
  }
  if (stretches.empty() && settings.is_network)
    throw DataError("no length of any line is left; check {} and the exposure", option::kSurveyed.path);
  if (stretches.empty()) {
    throw DataError("no length of any transect is left; check {}, {} and {}", option::kSurveyed.path,
                    option::kExclude.path, option::kExcludeRange);
  }
  if (window || excluded || !ranges.empty()) {
    monitor.say(kept < whole || (!excluded && ranges.empty()) ? Tone::Notice : Tone::Warning,
                fmt::format("{} of the {} of {} is left out, which leaves {}", unit.show(whole - kept),
                            unit.show(whole), settings.noun(), counted(stretches.size(), "stretch")));
  }
}

}  // namespace stipple
