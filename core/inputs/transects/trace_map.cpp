#include "core/inputs/transects/trace_map.h"

#include "core/estimators/survey/joint_sets.h"
#include "core/inputs/lengths.h"
#include "core/inputs/points/polygon_records.h"
#include "core/inputs/points/traces.h"
#include "geometry/line/track.h"

namespace stipple {
namespace {

std::shared_ptr<const Window> mapped_area(const TraceMap& map, Path vertices, const SurveySettings& settings,
                                          Monitor& monitor) {
  const Crs& crs = map.frame.output_crs();
  if (settings.window) {
    PolygonRecords polygons = PolygonRecords::read(settings.window, {}, settings.reading, monitor);
    polygons.adopt(crs, monitor);
    return polygons.windows(map.frame, monitor)[0];
  }
  Transform(crs, map.frame.measuring()).apply(vertices);
  Region hull = dissolve({convex_hull(vertices)});
  if (hull.polygons.empty())
    throw DataError("the traces of {} lie on one line; give the area that was mapped as {}", map.records.name,
                    option::kSurveyed.path);
  monitor.warning(
      "the hull of the traces is taken for the area that was mapped; any part of it that was not makes them look "
      "farther apart, so give the area as {}",
      option::kSurveyed.path);
  return std::make_shared<Window>(std::move(hull), map.frame.slack(crs));
}

}  // namespace

TraceMap TraceMap::read(const EventSettings& settings, Monitor& monitor) {
  const Reading& reading = settings.survey.reading;
  const TransectRecords any_line{"", "", {}, {}, {{"", {Path{}}}}};
  TraceMap map{EventRecords::read(any_line, settings, monitor)};
  const EventRecords& records = map.records;
  TraceRecords lines{records.traces, std::vector(records.size, 1.0)};
  const Path vertices = lines.vertices();
  if (vertices.empty()) throw DataError("{} has no usable lines{}", records.name, settings.events.advice_if_empty());
  const Crs declared = believable_crs(records.located.crs, vertices, reading);
  const Crs crs = map.records.located.crs = declared ? declared : reading.crs.stated_crs;
  check_degrees(vertices, crs, records.name, reading.crs.stated);

  // Where scanlines are laid, their survey says what there is to say of the frame and of what lies outside.
  Muted quiet(&monitor);
  Monitor& unless_laid = settings.scanlines.spacing ? quiet : monitor;
  map.frame = Frame(crs, vertices, crs, std::nullopt, reading.crs, unless_laid);
  map.window = mapped_area(map, vertices, settings.survey, monitor);
  const Traces inside = lines.within(*map.window, map.frame, crs, records.name, unless_laid);
  if (inside.count == 0)
    throw DataError("no trace of {} is in the window; check that both have the same CRS", records.name);

  // A trace runs as its chord does. The mean of several parts' is half the direction of the sum of doubled directions.
  std::vector<Vec2> doubled(records.size);
  map.lengths.resize(records.size);
  double bent = 0;
  for (auto first = inside.pieces.begin(), last = first; first != inside.pieces.end(); first = ++last) {
    double length = last->segment.length();
    while (last + 1 != inside.pieces.end() && last[1].feature == last->feature && last[1].segment.a == last->segment.b)
      length += (++last)->segment.length();
    const Vec2 chord = last->segment.b - first->segment.a;
    doubled[first->feature] = doubled[first->feature] + norm(chord) * heading(2 * std::atan2(chord.y, chord.x));
    map.lengths[first->feature] +=
        length * (records.columns.weights.empty() ? 1 : records.columns.weights[first->feature]);
    bent += norm(chord) < 0.8 * length ? length : 0;
  }
  for (const Vec2 sum : doubled) map.poles.push_back(pole_of_trace(heading(std::atan2(sum.y, sum.x) / 2)));
  if (bent > inside.length / 10) {
    monitor.warning(
        "{:.0f}% of the length is in traces that bend or zigzag, and so have no one direction; split them at their "
        "corners, or simplify them if they follow pixels",
        100 * bent / inside.length);
  }
  return map;
}

TransectRecords TraceMap::scanlines(const ScanlineSettings& settings, Monitor& monitor) const {
  constexpr double kMostLines = 10'000;
  Vec2 along = Heading{settings.azimuth.value_or(0)}.vector().plan();
  if (!settings.azimuth) {
    std::vector<double> weights = lengths;
    std::replace_if(
        weights.begin(), weights.end(), [](double weight) { return std::isnan(weight); }, 0);
    const JointSets main = JointSets::find({poles, weights, true}, 1, monitor);
    along = Heading{main.sets.empty() ? 0 : wrapped(Heading::of(main.sets[0].pole).azimuth, 180)}.vector().plan();
  }
  const Vec2 across{along.y, -along.x};
  const Vec2 origin = window->bounds().centre();
  Box box;
  for (const Polygon& polygon : window->polygons()) {
    for (const Vec2 p : polygon[0]) box.add({dot(p - origin, along), dot(p - origin, across)});
  }
  const double spacing = plausible_length(settings.spacing, {0, kLargest}, frame.unit(), monitor).value_or(kLargest);
  const double count = std::max(1.0, std::round(box.height() / spacing));
  if (count > kMostLines)
    throw DataError("{} {} would lay over {:.0f} lines; check its unit", settings.spacing, settings.spacing.value,
                    kMostLines);

  TransectRecords lines{"the scanlines", "", frame.output_crs(), {}, {}, true};
  const Box reach = box.grown(box.width() / 100);
  for (int k = 0; k < count; ++k) {
    const Vec2 foot = origin + (box.centre().y + (k - (count - 1) / 2) * spacing) * across;
    const Track track{.vertices = {foot + reach.low.x * along, foot + reach.high.x * along},
                      .along = {0, reach.width()}};
    std::vector<Path> parts;
    for (const Interval inside : intervals_inside(track, *window))
      frame.to_output_crs(parts.emplace_back(track.between(inside)));
    if (!parts.empty()) lines.transects.push_back({std::to_string(lines.transects.size() + 1), std::move(parts)});
  }
  if (lines.transects.empty()) throw DataError("no scanline meets the window; lower {}", settings.spacing);
  monitor.notice("laid {} {} apart, towards the azimuth {:.0f}{}", counted(lines.transects.size(), "scanline"),
                 frame.unit().show(spacing), Heading::of({along.x, along.y, 0}).azimuth,
                 settings.azimuth ? "" : ", which is across the traces' main direction");
  return lines;
}

}  // namespace stipple
