#include "core/inputs/networks/network_records.h"

#include <map>

#include "core/inputs/points/point_records.h"
#include "core/io/text/number_text.h"
#include "core/io/text/text.h"
#include "geometry/network/stitching.h"

namespace stipple {
namespace {

using Line = TransectRecords::Transect;

/// Spells a level in one way, and the ground as nothing. A field such as OpenStreetMap's `bridge` may say "no" for
/// that.
std::string level_of(std::string_view text) {
  const std::string word = lower(trim(text));
  if (const auto number = plain_number(word)) return *number == 0 ? "" : fmt::format("{}", *number);
  return word == "no" || word == "false" || word == "f" || is_blank(word) ? "" : word;
}

/// Keeps the rings that a line ends on and that are small beside the network, which its own boundary is not.
void keep_roundabouts(std::vector<Line>& rings, const TransectRecords& records) {
  Box all;
  Path ends;
  for (const Line& line : records.transects) {
    for (const Path& part : line.parts) {
      for (const Vec2 p : part) all.add(p);
      ends.insert(ends.end(), {part.front(), part.back()});
    }
  }
  std::sort(ends.begin(), ends.end());
  std::erase_if(rings, [&](const Line& one) {
    const Path& ring = one.parts[0];
    const Box box = Box::around(ring);
    if (box.diagonal() > all.diagonal() / 4) return true;
    const double near = box.diagonal() / 50;
    for (auto end = std::lower_bound(ends.begin(), ends.end(), box.grown(near).low);
         end != ends.end() && end->x <= box.high.x + near; ++end) {
      for (std::size_t i = 1; box.grown(near).contains(*end) && i < ring.size(); ++i) {
        if (ring[i - 1] != ring[i] && Segment{ring[i - 1], ring[i]}.distance(*end) <= near) return false;
      }
    }
    return true;
  });
}

void warn_of_heights(const TransectRecords& records, const SurveySettings& settings, Monitor& monitor) {
  std::map<std::pair<Vec2, std::string_view>, Interval> heights;
  for (const Line& line : records.transects) {
    for (std::size_t part = 0; part < line.heights.size(); ++part) {
      for (std::size_t i = 0; i < line.heights[part].size(); ++i) {
        const double z = line.heights[part][i];
        Interval& range = heights.try_emplace({line.parts[part][i], line.road.level}, Interval{z, z}).first->second;
        range = {std::fmin(range.from, z), std::fmax(range.to, z)};
      }
    }
  }
  const double least = records.crs ? 1 / records.crs.height_metres() : 1;
  std::erase_if(heights, [&](const auto& entry) { return !(entry.second.length() >= least); });
  if (heights.empty()) return;
  const auto& [place, range] = *heights.begin();
  monitor.warning(
      "lines meet at different heights at {}, the first at ({:.9g}, {:.9g}) with {:.4g} and {:.4g}; they are joined "
      "there, so if those are bridges, {} {}",
      counted(heights.size(), "junction"), place.first.x, place.first.y, range.from, range.to,
      settings.level_field ? "check their levels in" : "name a field of levels with", settings.level_field);
}

void stitch_lines(std::vector<Line>& lines) {
  std::vector<Path> paths;
  for (Line& line : lines) std::move(line.parts.begin(), line.parts.end(), std::back_inserter(paths));
  stitch(paths);
  auto next = paths.begin();
  for (Line& line : lines) {
    for (Path& part : line.parts) part = std::move(*next++);
  }
}

}  // namespace

std::vector<Path> lines_or_rings(const Shapes& shapes) {
  std::vector<Path> paths = shapes.lines;
  for (std::size_t i = 0; shapes.lines.empty() && i < shapes.polygons.size(); ++i) {
    if (!shapes.polygons[i].empty()) paths.push_back(shapes.polygons[i][0]);
  }
  return paths;
}

TransectRecords read_network_lines(Source& source, const SurveySettings& settings, Monitor& monitor) {
  const auto exposure = source.field_for(settings.exposure_field);
  const auto road = source.field_for(settings.id_field);
  const auto name = source.field_for(settings.name_field);
  const auto level = source.field_for(settings.level_field);
  const auto highway = source.find("waterway") || source.find("other_tags") ? source.find("highway") : std::nullopt;

  TransectRecords records{source.name, source.layer, source.crs, {}, {}, source.is_literal};
  std::vector<Line> rings;
  std::size_t skipped = 0;
  std::size_t untagged = 0;
  source.scan(present({exposure, road, name, level, highway}), [&](const Row& row) {
    const Shapes& shapes = row.shapes();
    if (!shapes.vertices_are_numbers())
      throw DataError("{} has a vertex that is not a number; repair or remove it", row.label());
    Line line{std::to_string(row.id()), lines_or_rings(shapes)};
    const auto has_length = [](const Path& part) { return !part.empty() && Box::around(part).diagonal() > 0; };
    if (std::none_of(line.parts.begin(), line.parts.end(), has_length)) {
      ++skipped;
      return;
    }
    const auto label = [&](std::optional<std::size_t> field) {
      return field ? std::string(trim(row.text(*field))) : std::string();
    };
    line.road = {label(road), label(name), level ? level_of(row.text(*level)) : ""};
    if (exposure && (!shapes.lines.empty() || !is_blank(row.text(*exposure))))
      line.exposures.assign(line.parts.size(), read_exposure(row, *exposure, settings));
    if (std::any_of(shapes.heights.begin(), shapes.heights.end(), [](const auto& z) { return !z.empty(); }))
      line.heights = shapes.heights;
    untagged += highway && !shapes.lines.empty() && row.text(*highway).empty() ? 1 : 0;
    (shapes.lines.empty() ? rings : records.transects).push_back(std::move(line));
  });
  if (records.transects.empty())
    throw DataError("{} has no lines{}", source.name, settings.transects.advice_if_empty());

  if (untagged > 0 && untagged < records.transects.size()) {
    monitor.warning(
        "{}: {} of its {} have no tag highway, as streams and fences have none, and yet count as roads; to leave them "
        "out, add {} \"highway IS NOT NULL\"",
        source.name, untagged, counted(records.transects.size(), "line"), settings.transects.where);
  }
  skipped += rings.size();
  std::erase_if(rings, [&](const Line& ring) { return exposure && ring.exposures.empty(); });
  if (!rings.empty()) keep_roundabouts(rings, records);
  skipped -= rings.size();
  if (!rings.empty())
    monitor.notice("{}: took {} that lines end on for a roundabout", source.name, counted(rings.size(), "polygon"));
  if (skipped > 0)
    monitor.warning("{}: skipped {} with no line or no length", source.name, counted(skipped, "feature"));
  std::move(rings.begin(), rings.end(), std::back_inserter(records.transects));

  records.crs = believable_crs(records.crs, records.vertices(), settings.reading);
  warn_of_heights(records, settings, monitor);
  for (Line& line : records.transects) line.heights.clear();
  if (settings.stitches) stitch_lines(records.transects);
  return records;
}

}  // namespace stipple
