#include "core/inputs/transects/settings.h"

#include "core/io/text/bearings.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

using namespace option;

void check_ranges(const NamedValue& ranges) {
  const std::vector<std::string> ends = split(ranges.value, ",");
  bool sound = ends.size() % 2 == 0;
  for (std::size_t i = 0; sound && i < ends.size(); i += 2) {
    const auto from = *parse_length(ends[i]);
    const auto to = *parse_length(ends[i + 1]);
    // Ends in different units are compared once the data's unit is known.
    sound = from.unit != to.unit || from.value < to.value;
  }
  if (!sound) throw UsageError("{} cannot be {}; give pairs A,B with A below B", ranges, in_quotes(ranges.value));
}

/// Puts plain numbers in place of the dates or times in a setting.
void count_from_start(NamedValue& setting, const std::optional<TimeAxis>& time) {
  std::vector<std::string> items = read_moment(setting.value) ? std::vector{setting.value} : split(setting.value, ",");
  for (std::string& item : items) {
    const auto moment = read_moment(item);
    if (moment && (!time || time->origin.has_date != moment->has_date))
      throw UsageError("{} {} needs a {} as {}", setting, item, moment->has_date ? "date" : "time of day", kStart);
    if (moment) item = fmt::format("{}", time->distance(moment->seconds()));
  }
  setting.value = join(items, ",");
}

void read_times(SurveySettings& settings) {
  if (const auto origin = read_moment(settings.start.value)) settings.time = TimeAxis{*origin};
  if (settings.time && settings.length_is_end && !read_moment(settings.length.value))
    throw UsageError("{} {} is not of the kind of {}; write both alike, or give {}", kEnd, settings.length.value,
                     kStart, kLength);
  for (NamedValue* setting : {&settings.start, &settings.length, &settings.exclude_range})
    count_from_start(*setting, settings.time);
  if (!settings.time) return;
  settings.time->length = plain_number(settings.length.value).value_or(kNull);
  NamedValue& unit = settings.reading.crs.unit;
  const std::string name = settings.time->unit().name;
  if (unit && !(name + "s").starts_with(lower(unit.value)))
    throw UsageError("{} cannot be {}, since from this {} distances are {}s; leave it out", unit, in_quotes(unit.value),
                     kStart, name);
  unit.value = name;
}

std::optional<double> bearing_in(const std::string& text) {
  const std::optional<double> degrees = read_quadrant(text) ? read_quadrant(text) : plain_number(text);
  return degrees >= 0 && degrees <= 360 ? degrees : std::nullopt;
}

void read_heading(const NamedValue& heading, SurveySettings& settings) {
  if (!heading) return;
  const std::vector<std::string> items = split(heading.value, ",");
  if (items.size() == 2 && !plain_number(items[0]) && !plain_number(items[1]) && settings.transects) {
    settings.heading_fields = {NamedValue{heading.name, items[0]}, NamedValue{heading.name, items[1]}};
    return;
  }
  const auto azimuth = items.size() == 2 ? bearing_in(items[0]) : std::nullopt;
  const auto plunge = items.size() == 2 ? plain_number(items[1]) : std::nullopt;
  if (!azimuth || !plunge || std::abs(*plunge) > 90) {
    throw UsageError(
        "{} cannot be {}; give an azimuth from 0 to 360 and a plunge from -90 to 90, as in 120,0 for a level "
        "line, or two fields of {}",
        heading, in_quotes(heading.value), kTransects.path);
  }
  settings.heading = Heading{*azimuth, *plunge};
}

ScanlineSettings scanlines_from(const Arguments& args) {
  if (!args.given(kScanlines)) return {};
  for (const Option* other : {&kTransects.path, &kLength, &kEnd, &kIdField, &kDistanceField, &kHeading})
    args.forbid(kScanlines, *other);
  const std::vector<std::string> items = split(args.text(kScanlines), ",");
  const auto spacing = items.size() == 1 || items.size() == 2 ? parse_length(items[0]) : std::nullopt;
  if (!spacing || !(spacing->value > 0) || (items.size() == 2 && !bearing_in(items[1])))
    throw UsageError("{} cannot be {}; give a spacing, and if you like an azimuth from 0 to 360, as in 5m,90",
                     kScanlines, in_quotes(args.text(kScanlines)));
  return {{kScanlines.flag(), items[0]}, items.size() == 2 ? bearing_in(items[1]) : std::nullopt};
}

}  // namespace

Options SurveySettings::line_options() {
  return {&kLengthField, &kStartField, &kEndField, &kMeasures, &kTrueLength, &kSimplify};
}

Options SurveySettings::options() {
  return joined({kTransects.all(),
                 {&kIdField, &kLength, &kStart, &kEnd},
                 line_options(),
                 kSurveyed.all(),
                 kExclude.all(),
                 {&kExcludeRange, &kInputCrs, &kCrs, &kUnit, &kEncoding, &kDecimal, &kGeometryField}});
}

SurveySettings SurveySettings::from(const Arguments& args, const Dataset& lines, bool needs_lines) {
  args.forbid(kLength, kTransects.path);
  for (const Option* other : {&kLength, &kTransects.path}) args.forbid(kEnd, *other);
  for (const Option* other : line_options()) {
    if (other != &kMeasures) args.forbid(kMeasures, *other);
    args.need(*other, lines.path);
  }
  args.need(kExposureField, lines.path);
  if (parse_length(args.text(kStart)).value_or(stipple::Length{1}).value != 0) {
    args.forbid(kMeasures, kStart);
    // A date only says from when the days are counted.
    if (!read_moment(args.text(kStart))) args.forbid(kStartField, kStart);
  }
  SurveySettings settings{.reading = Reading::from(args),
                          .transects = lines.chosen(args),
                          .window = given_area(kSurveyed, args),
                          .exclude = given_area(kExclude, args),
                          .id_field = args.named(kIdField),
                          .length_field = args.named(kLengthField),
                          .exposure_field = args.named(kExposureField),
                          .length = args.named(args.given(kEnd) ? kEnd : kLength),
                          .length_is_end = args.given(kEnd),
                          .start = args.named(kStart),
                          .exclude_range = args.named(kExcludeRange),
                          .measures = args.named(kMeasures),
                          .true_length = args.named(kTrueLength),
                          .start_field = args.named(kStartField),
                          .end_field = args.named(kEndField),
                          .simplify = args.named(kSimplify),
                          .is_network = &lines != &kTransects};
  settings.reading.takes_heights = static_cast<bool>(settings.true_length);
  read_times(settings);
  if (needs_lines && !settings.length && !settings.transects) {
    throw UsageError("give the lines that were surveyed with {}, or the length of a single one with {} or {}",
                     kTransects.path, kLength, kEnd);
  }
  for (const SourceChoice* area : {&settings.window, &settings.exclude}) {
    if (*area && settings.length)
      throw UsageError("{} needs transects that are lines; to leave out distances use {}", area->path, kExcludeRange);
  }
  check_ranges(settings.exclude_range);
  return settings;
}

Options EventSettings::options() {
  return joined({kEvents.all(),
                 {&kDistanceField, &kWeightField, &kTerzaghi, &kSnap},
                 SurveySettings::options(),
                 {&kExposureField, &kXField, &kYField},
                 TimeSettings::options(),
                 angle_options()});
}

Options EventSettings::angle_options() {
  return {&kTerzaghi, &kDipField, &kAzimuthField, &kStrikeField, &kHeading, &kScanlines};
}

EventSettings EventSettings::from(const Arguments& args, bool by_angle) {
  if (!args.given(kDistanceField) && !args.given(kLength) && !args.given(kEnd) && !args.given(kLengthField) &&
      !args.given(kEndField))
    check_coordinate_fields(args);
  args.forbid(kSnap, kDistanceField);
  const AttitudeSettings attitude = AttitudeSettings::from(args);
  if (!by_angle) args.need(kDipField, kTerzaghi);
  const NamedValue terzaghi = by_angle ? NamedValue{"orientation", "yes"} : args.named(kTerzaghi);
  if (terzaghi && args.given(kDistanceField) && !attitude)
    throw UsageError("{} of events at distances needs their planes; give {} with {} or {}", terzaghi, kDipField,
                     kAzimuthField, kStrikeField);

  EventSettings settings{
      .survey = SurveySettings::from(args, kTransects, !args.given(kScanlines) && (!by_angle || attitude)),
      .events = kEvents.chosen(args),
      .distance_field = args.named(kDistanceField),
      .columns = {.weight = args.named(kWeightField), .time = TimeSettings::from(args), .attitude = attitude},
      .snap = args.named(kSnap),
      .terzaghi = terzaghi,
      .pools_angles = by_angle,
      .scanlines = scanlines_from(args)};
  read_heading(args.named(kHeading), settings.survey);
  return settings;
}

}  // namespace stipple
