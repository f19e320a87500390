#include "core/inputs/transects/survey.h"

#include "core/inputs/points/point_records.h"
#include "core/inputs/points/polygon_records.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

std::shared_ptr<const Window> read_area(const option::Dataset& dataset, const Survey& survey, const Crs& crs,
                                        Job& job) {
  for (const Option* dependent : {&dataset.layer, &dataset.where}) job.args.need(*dependent, dataset.path);
  if (!job.args.given(dataset.path)) return nullptr;
  if (job.args.is(dataset.path, "hull") || job.args.is(dataset.path, "bbox")) {
    throw UsageError("{} {} is for mapped points; along transects give polygons, or leave it out", dataset.path,
                     job.args.text(dataset.path));
  }
  if (!survey.drawn())
    throw UsageError("{} needs transects that are lines; to leave out distances use {}", dataset.path,
                     option::kExcludeRange);
  PolygonRecords polygons = PolygonRecords::read(dataset, nullptr, job);
  polygons.adopt(crs, job);
  return polygons.windows(survey.frame, job)[0];
}

std::vector<Interval> excluded_ranges(const Unit& unit, const Job& job) {
  const std::vector<double> ends = job.args.list(option::kExcludeRange, unit);
  std::vector<Interval> ranges;
  for (std::size_t i = 0; i < ends.size(); i += 2) {
    if (i + 1 == ends.size() || ends[i] >= ends[i + 1]) {
      throw UsageError("{} cannot be {}; give pairs A,B with A below B", option::kExcludeRange,
                       in_quotes(job.args.text(option::kExcludeRange)));
    }
    ranges.push_back({ends[i], ends[i + 1]});
  }
  return ranges;
}

}  // namespace

Survey::Survey(const TransectRecords& records, const Crs& crs, const std::optional<Unit>& stated, Job& job) {
  const Path vertices = records.vertices();
  check_degrees(vertices, crs, records.name);
  frame = Frame(records.drawn() ? crs : Crs(), vertices, crs, stated ? stated : records.length_unit, job);
  add_tracks(records, crs, job);
  cut(crs, job);
}

void Survey::add_tracks(const TransectRecords& records, const Crs& crs, Job& job) {
  const Unit& unit = frame.unit();
  const double start = job.args.length(option::kStart, unit).value_or(0);
  const double per_stated = records.length_unit && unit.metres > 0 ? unit.count_in(records.length_unit->metres) : 1;
  const ShapeImport import(frame, crs, records.name);
  std::size_t broken = 0;
  std::size_t closed = 0;
  for (const TransectRecords::Transect& transect : records.transects) {
    const double true_length = job.args.length(option::kLength, unit).value_or(transect.length * per_stated);
    const std::size_t first = tracks.size();
    std::vector<Path> parts;
    double coordinate_rounding = 0;
    for (const Path& part : transect.parts) {
      coordinate_rounding =
          std::max(coordinate_rounding, Box::around(parts.emplace_back(import.line(part))).rounding());
    }
    const double touch = 4 * coordinate_rounding + frame.slack(crs);
    double length = 0;
    for (Path& line : join_parts(std::move(parts), touch)) {
      closed += norm(line.back() - line.front()) <= touch ? 1 : 0;
      std::vector<double> along = frame.distances_along(line);
      for (double& distance : along) distance += length;
      length = along.back();
      tracks.push_back({ids.size(), std::move(line), std::move(along)});
    }
    if (transect.parts.empty()) tracks.push_back({ids.size(), {}, {0, length = true_length}});
    if (!(length > 0))
      throw DataError("transect {} of {} has no length; remove it", in_quotes(transect.id), records.name);
    for (Track& track : std::span(tracks).subspan(first)) {
      for (double& distance : track.along)
        distance = start + (true_length > 0 ? distance / length * true_length : distance);
    }
    broken += tracks.size() - first > 1 ? 1 : 0;
    tolerance = std::max(tolerance, touch);
    rounding =
        std::max({rounding, coordinate_rounding, rounding_at(std::abs(start) + std::abs(tracks.back().along.back()))});
    ids.push_back(transect.id);
  }
  if (broken > 0)
    job.monitor.notice("{} with gaps: each part has its own end correction, and distance runs on without the gaps",
                       counted(broken, "transect"));
  if (closed > 0) job.monitor.notice("{}: each is opened at its first vertex", counted(closed, "closed line"));
}

void Survey::cut(const Crs& crs, Job& job) {
  const std::vector<Interval> ranges = excluded_ranges(frame.unit(), job);
  window = read_area(option::kSurveyed, *this, crs, job);
  excluded = read_area(option::kExclude, *this, crs, job);
  double whole = 0;
  double kept = 0;
  for (std::size_t t = 0; t < tracks.size(); ++t) {
    std::vector<Interval> spans = window ? intervals_inside(tracks[t], *window) : std::vector{tracks[t].span()};
    std::vector<Interval> cuts = excluded ? intervals_inside(tracks[t], *excluded) : std::vector<Interval>{};
    cuts.insert(cuts.end(), ranges.begin(), ranges.end());
    for (const Interval gap : cuts) spans = subtract(spans, gap, 4 * rounding);
    whole += tracks[t].span().length();
    for (const Interval span : spans) {
      if (span.length() <= 4 * rounding) continue;
      stretches.push_back({t, span});
      kept += span.length();
    }
  }
  if (stretches.empty()) {
    throw DataError("no length of any transect is left; check {}, {} and {}", option::kSurveyed.path,
                    option::kExclude.path, option::kExcludeRange);
  }
  if (window || excluded || !ranges.empty()) {
    job.monitor.say(
        kept < whole || (!excluded && ranges.empty()) ? Tone::Notice : Tone::Warning,
        fmt::format("{} of the {} of transect is left out, which leaves {}", frame.unit().show(whole - kept),
                    frame.unit().show(whole), counted(stretches.size(), "stretch")));
  }
}

Options survey_options() {
  using namespace option;
  return {&kTransects.path, &kTransects.layer, &kTransects.where, &kIdField,
          &kLength,         &kStart,           &kLengthField,     &kSurveyed.path,
          &kSurveyed.layer, &kSurveyed.where,  &kExclude.path,    &kExclude.layer,
          &kExclude.where,  &kExcludeRange,    &kInputCrs,        &kCrs,
          &kUnit,           &kEncoding,        &kDecimal};
}

}  // namespace stipple
