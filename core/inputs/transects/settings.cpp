#include "core/inputs/transects/settings.h"

#include "core/io/text/text.h"

namespace stipple {
namespace {

using namespace option;

void check_ranges(const Setting& ranges) {
  const std::vector<std::string> ends = split(ranges.value, ",");
  bool sound = ends.size() % 2 == 0;
  for (std::size_t i = 0; sound && i < ends.size(); i += 2) {
    const auto from = *parse_length(ends[i]);
    const auto to = *parse_length(ends[i + 1]);
    // Ends in different units are compared once the data's unit is known.
    sound = from.metres != to.metres || from.value < to.value;
  }
  if (!sound) throw UsageError("{} cannot be {}; give pairs A,B with A below B", ranges, in_quotes(ranges.value));
}

}  // namespace

Options SurveySettings::options() {
  return joined({kTransects.all(),
                 {&kIdField, &kLength, &kStart, &kLengthField},
                 kSurveyed.all(),
                 kExclude.all(),
                 {&kExcludeRange, &kInputCrs, &kCrs, &kUnit, &kEncoding, &kDecimal}});
}

SurveySettings SurveySettings::from(const Arguments& args) {
  args.forbid(kLength, kTransects.path);
  for (const Option* field : {&kLengthField, &kExposureField}) args.need(*field, kTransects.path);
  SurveySettings settings{.reading = Reading::from(args),
                          .transects = kTransects.chosen(args),
                          .window = given_area(kSurveyed, args),
                          .exclude = given_area(kExclude, args),
                          .id_field = args.setting(kIdField),
                          .length_field = args.setting(kLengthField),
                          .exposure_field = args.setting(kExposureField),
                          .length = args.setting(kLength),
                          .start = args.setting(kStart),
                          .exclude_range = args.setting(kExcludeRange)};
  if (!settings.length && !settings.transects) {
    throw UsageError("give the lines that were surveyed with {}, or the length of a single one with {}",
                     kTransects.path, kLength);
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
                 {&kExposureField, &kXField, &kYField}});
}

EventSettings EventSettings::from(const Arguments& args) {
  if (!args.given(kDistanceField) && !args.given(kLength) && !args.given(kLengthField)) check_coordinate_fields(args);
  for (const Option* needs_shapes : {&kTerzaghi, &kSnap}) args.forbid(*needs_shapes, kDistanceField);
  return {.survey = SurveySettings::from(args),
          .events = kEvents.chosen(args),
          .distance_field = args.setting(kDistanceField),
          .weight_field = args.setting(kWeightField),
          .snap = args.setting(kSnap),
          .terzaghi = args.setting(kTerzaghi)};
}

}  // namespace stipple
