#include "core/inputs/transects/survey.h"

#include <cassert>

#include "core/inputs/lengths.h"
#include "core/inputs/points/polygon_records.h"
#include "core/inputs/transects/track_layout.h"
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

std::vector<Interval> excluded_ranges(const NamedValue& setting, const Unit& unit) {
  const std::vector<double> ends = lengths_in(setting, unit);
  std::vector<Interval> ranges;
  for (std::size_t i = 0; i + 1 < ends.size(); i += 2) {
    if (ends[i] >= ends[i + 1])
      throw DataError("{} {} ends before it starts; check its units", setting, in_quotes(setting.value));
    ranges.push_back({ends[i], ends[i + 1]});
  }
  return ranges;
}

}  // namespace

Survey::Survey(const TransectRecords& records, const Crs& crs, const std::optional<Unit>& stated,
               const SurveySettings& settings, Monitor& monitor) {
  assert(!records.transects.empty());
  const Path vertices = records.vertices();
  check_degrees(vertices, crs, records.name, settings.reading.crs.stated);
  if (settings.time && records.drawn())
    throw UsageError("{} is a date or a time, but the transects are lines; give {} in their place", settings.start,
                     option::kEnd);

  frame = Frame(records.drawn() ? crs : Crs(), vertices, crs,
                stated                ? stated
                : records.length_unit ? records.length_unit
                                      : records.log_unit,
                settings.reading.crs, monitor);
  unit = frame.unit();
  if (!vertices.empty()) warn_if_ballpark(crs, frame.measuring(), vertices[0], records.name, monitor);
  cut(lay_tracks(*this, records, crs, settings, monitor), crs, settings, monitor);
}

bool Survey::has_verticals() const {
  return std::any_of(tracks.begin(), tracks.end(), [](const Track& track) {
    return std::adjacent_find(track.vertices.begin(), track.vertices.end()) != track.vertices.end();
  });
}

void Survey::cut(const std::vector<Part>& sections, const Crs& crs, const SurveySettings& settings, Monitor& monitor) {
  const std::vector<Interval> ranges = excluded_ranges(settings.exclude_range, unit);
  window = read_area(settings.window, *this, crs, settings.reading, monitor);
  excluded = read_area(settings.exclude, *this, crs, settings.reading, monitor);

  // Each section starts as the part of its track in the window. The exclusions are subtracted from that, and so is the
  // rest of the track on either side of the section.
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
    monitor.warning("{} of {} with an exposure of 0 is left out as not surveyed, with any events on it{}",
                    unit.show(unexposed), settings.is_network ? "line, as it is drawn," : "transect",
                    settings.is_network ? " that are on no other line too" : "");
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
