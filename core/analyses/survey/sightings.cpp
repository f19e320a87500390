#include <set>

#include "core/analyses/survey/abundance.h"
#include "core/inputs/points/polygon_records.h"

namespace stipple::abundance {
namespace {

using namespace option;

std::optional<Unit> unit_in(const Arguments& args, const Option& option) {
  std::optional<Unit> unit = unit_named(args.text(option));
  if (args.given(option) && !(unit && unit->metres > 0))
    throw UsageError("{} cannot be {}; give a unit of length, such as m, km, ft or nmi", option,
                     in_quotes(args.text(option)));
  return unit;
}

double square_metres_in(const NamedValue& area) {
  std::string text = replaced(lower(area.value), "\u00b2", "2");
  const bool is_square = text.ends_with('2');
  const bool in_hectares = text.ends_with("ha");
  if (is_square || in_hectares) text = text.substr(0, text.size() - (is_square ? 1 : 2)) + (in_hectares ? "m" : "");
  const std::optional<stipple::Length> side = is_square || in_hectares ? parse_length(text) : std::nullopt;
  if (!side || !side->unit || !(side->value * side->unit->metres > 0))
    throw UsageError("{} cannot be {}; give an area with its unit, as in 33.2ha or 120km2", area,
                     in_quotes(area.value));
  return side->value * square(side->unit->metres) * (in_hectares ? 1e4 : 1);
}

/// Returns each event's offset in the survey's unit, or null if it is not used.
std::vector<double> offsets_of(const TransectEvents& placed, const Settings& settings, Monitor& monitor) {
  const EventColumns& columns = placed.columns;
  if (columns.offsets.empty() && placed.points.empty())
    throw UsageError("the sightings are not points on the map, so name the column of their offsets with {}",
                     kOffsetField);
  const double scale =
      columns.offsets.empty()
          ? (placed.survey.unit.metres > 0 ? placed.survey.unit.count_in(placed.survey.frame.unit().metres) : 1)
          : scale_to(placed.survey.unit, columns.offset_unit, "the offsets", monitor);
  std::vector<double> offsets;
  std::set<double> negatives;
  std::size_t negative = 0;
  for (std::size_t i = 0; i < placed.events.size(); ++i) {
    const Event& event = placed.events[i];
    const double offset = event.status != EventStatus::Used ? kNull
                          : columns.offsets.empty()         ? placed.off_line[i]
                                                            : columns.offsets[event.record];
    if (offset < 0) negatives.insert(offset);
    negative += offset < 0 ? 1 : 0;
    offsets.push_back(scale * std::abs(offset));
  }
  if (negatives.size() == 1 && negative > 1) {
    throw DataError(
        "{} offsets in {} are {:g}, and no other is negative, so that looks like a code; leave them blank, or take off "
        "the sign",
        negative, in_quotes(settings.input.columns.offset.value), *negatives.begin());
  }
  if (negative > 0) {
    monitor.say(5 * negative < offsets.size() ? Tone::Warning : Tone::Notice,
                fmt::format("the sign of {} is taken for the side of the line; if it means that the offset is not "
                            "known, leave that blank",
                            counted(negative, "negative offset")));
  }
  return offsets;
}

/// A line with no sighting has one empty row. Any other blank offset is a sighting that is lost.
void report_blanks(const TransectEvents& placed, Monitor& monitor) {
  std::vector<std::size_t> rows(placed.survey.tracks.size());
  for (const Event& event : placed.events) {
    if (event.track != Event::kNone) ++rows[event.track];
  }
  std::size_t empty = 0;
  std::size_t lost = 0;
  for (std::size_t i = 0; i < placed.events.size(); ++i) {
    const Event& event = placed.events[i];
    if (event.status != EventStatus::NoOffset || event.track == Event::kNone) continue;
    const bool saw_some = !placed.weights.empty() && placed.weights[i] > 0;
    ++(placed.has_places || rows[event.track] > 1 || saw_some ? lost : empty);
  }
  if (empty > 0)
    monitor.notice("took {} for a line that was searched with no sighting",
                   empty > 1 ? "each of " + counted(empty, "empty row") : "1 empty row");
  if (lost > 0) {
    monitor.warning("left out {} with a blank offset; if those are sightings, the density is about {:.0f}% too low",
                    counted(lost, "row"),
                    100 * static_cast<double>(lost) / static_cast<double>(placed.events.size() - empty));
  }
}

/// Returns the most names of a column that the events of any one line have, with that line.
std::pair<std::size_t, std::size_t> most_on_a_line(const TransectEvents& placed, const Categories& column) {
  std::map<std::size_t, std::set<std::uint32_t>> lines;
  std::pair<std::size_t, std::size_t> most;
  for (const Event& event : placed.events) {
    if (event.track == Event::kNone || column.is_blank(event.record)) continue;
    const std::size_t line = placed.survey.tracks[event.track].transect;
    lines[line].insert(column.codes[event.record]);
    most = std::max(most, {lines[line].size(), line});
  }
  return most;
}

/// Columns that were not asked for may show that the result is not what the user means.
void check_other_columns(const TransectEvents& placed, const Settings& settings, Monitor& monitor) {
  for (const auto& [name, column] : placed.columns.telltales) {
    const std::vector<std::string>& values = column.names;
    const auto [most, line] = most_on_a_line(placed, column);
    if (name == "Region.Label" && most > 1 && !placed.survey.drawn()) {
      throw DataError(
          "the name {} is used in two regions; give each line a name of its own, or choose one region with {} and {}",
          in_quotes(placed.survey.ids[line]), kEvents.where, kTransects.where);
    }
    if (name == "Region.Label" && values.size() > 1) {
      monitor.warning(
          "{} are pooled, which is right only if each was searched equally densely; to take one at a time, give the "
          "same condition as {} and {}",
          counted(values.size(), "region"), kEvents.where, kTransects.where);
    }
    if (name == "size" && !settings.input.columns.weight &&
        std::any_of(values.begin(), values.end(), [](const std::string& size) { return plain_number(size) > 1; }))
      monitor.warning(
          "each row counts as one, but there is a field 'size'; to count animals and not groups, add {} size",
          kWeightField);
    if (name == "Area" && values.size() == 1 && plain_number(values[0]) > 0 && std::isnan(settings.square_metres) &&
        !settings.input.survey.window)
      monitor.notice("the field 'Area' has no unit; for a total, add one, as in {} {}ha", kArea, values[0]);
    if (name == "date" && most > 1 && settings.passes == 1 && !settings.input.survey.exposure_field &&
        !settings.input.survey.length_field) {
      monitor.warning(
          "line {} has sightings on {} dates, but each line counts as searched once, so the density is the sum of all "
          "the surveys; give their number as {}, or each line's in a field as {}",
          in_quotes(placed.survey.ids[line]), most, kPasses, kExposureField);
    }
  }
}

/// Effort is mostly in km and offsets in m, and a slip between the two is a thousandfold one in the density.
void check_units(const Data& data, double farthest, Monitor& monitor) {
  const TransectEvents& placed = data.placed;
  const bool knows_offsets = placed.columns.offsets.empty() || placed.columns.offset_unit;
  const double usual = data.length() / static_cast<double>(data.lengths.size());
  if (placed.columns.offsets.empty() || (knows_offsets && placed.knows_unit)) {
    if (farthest > 2 * usual && !placed.columns.offsets.empty())
      monitor.warning("offsets reach {} where a line is about {} long; check the units of both",
                      data.unit().about(farthest), data.unit().about(usual));
    return;
  }
  const std::string remedy = knows_offsets       ? kLengthUnit.flag()
                             : placed.knows_unit ? kOffsetUnit.flag()
                                                 : fmt::format("{} and {}", kLengthUnit, kOffsetUnit);
  if (farthest > usual) {
    throw DataError(
        "offsets reach {:g} where a line is about {} long, so the two seem to be in different units; say which with "
        "{}, as in km or m",
        farthest, roughly(usual), remedy);
  }
  const bool is_likely = placed.knows_unit && !data.unit().is_long() && data.unit().metres > 0;
  monitor.say(is_likely ? Tone::Notice : Tone::Warning,
              fmt::format("offsets and lengths are taken to be in one unit{}, which gives offsets up to {:g} from "
                          "lines about {} long; if they are not, give {}",
                          data.unit().named() ? ", " + data.unit().name : "", farthest, roughly(usual), remedy));
}

/// Sets the strip and the bands.
void lay_strip(Offsets& offsets, double farthest, const Settings& settings, const Unit& unit) {
  const std::vector<double> limits = lengths_in(settings.truncate, unit);
  std::vector<double> ends = lengths_in(settings.bands, unit);
  const auto rises = [](const std::vector<double>& list) {
    return std::adjacent_find(list.begin(), list.end(), std::greater_equal<>()) == list.end();
  };
  if (!rises(ends))
    throw UsageError("{} cannot be {}; give the bands' upper ends in rising order", kBands, settings.bands.value);
  if (limits.size() > 2 || !rises(limits) || (!limits.empty() && limits.back() == 0))
    throw UsageError("{} cannot be {}; give the greatest offset, or the least and the greatest", kTruncate,
                     settings.truncate.value);
  Interval& strip = offsets.strip = {limits.size() == 2 ? limits[0] : 0, !limits.empty() ? limits.back()
                                                                         : !ends.empty() ? ends.back()
                                                                                         : farthest};
  if (!(strip.length() > 0))
    throw DataError("every sighting is on the line, so nothing shows how far one can see; check the offsets");
  if (strip.to > 20 * farthest)
    throw DataError("the strip would reach {}, but no sighting is beyond {}; check the unit of {}", unit.show(strip.to),
                    unit.show(farthest), limits.empty() ? kBands : kTruncate);
  if (ends.empty()) return;

  if (!limits.empty() &&
      std::none_of(ends.begin(), ends.end(), [&](double end) { return std::abs(end - strip.to) <= kMargin * end; }))
    throw UsageError("{} {} cuts through a band; give one of the ends in {}", kTruncate, settings.truncate.value,
                     kBands);
  std::erase_if(ends, [&](double end) { return end <= widened(strip.from) || end > widened(strip.to); });
  if (ends.size() < (settings.key == Detection::Key::HazardRate ? 3 : 2))
    throw UsageError("{} leaves {}; the half-normal needs two, and the hazard-rate three", kBands,
                     counted(ends.size(), "band"));
  ends.insert(ends.begin(), strip.from);
  offsets.bands = std::move(ends);
}

/// Returns the window's area. Lines that no sighting has a place on were not cut to it, so it was not read.
double area_of(const Data& data, const Settings& all, Monitor& monitor) {
  const SurveySettings& settings = all.input.survey;
  const Survey& survey = data.placed.survey;
  const auto in_unit = [&](double area, const Unit& own) {
    return own.metres > 0 && survey.unit.metres > 0 ? area * square(survey.unit.count_in(own.metres)) : area;
  };
  if (survey.window) return in_unit(survey.window->area(), survey.frame.unit());
  if (all.square_metres > 0 && survey.unit.metres == 0)
    throw DataError("a total for {} needs the unit of the lengths; give {}", kArea, kUnit);
  if (!settings.window) return in_unit(all.square_metres, unit_of_size(1, "m"));
  PolygonRecords polygons = PolygonRecords::read(settings.window, {}, settings.reading, monitor);
  polygons.adopt(survey.frame.output_crs(), monitor);
  CrsSettings crs = settings.reading.crs;
  if (polygons.crs) crs.unit = {};
  const Frame frame(polygons.crs, polygons.vertices(), polygons.crs, survey.unit, crs, monitor);
  if (polygons.crs && survey.unit.metres == 0)
    throw DataError("a total for {} needs the units of the table; give {} and {}", settings.window.path, kLengthUnit,
                    kOffsetUnit);
  monitor.notice("the window gives only its area{}; all the lines count, wherever they lie",
                 polygons.crs || !survey.unit.named() ? "" : ", with its coordinates taken in " + survey.unit.name);
  return in_unit(polygons.windows(frame, monitor)[0]->area(), frame.unit());
}

}  // namespace

Settings Settings::from(const Arguments& given) {
  // Without lines, the table is as the program Distance has it.
  const bool is_flat = !given.given(kTransects.path) && !given.given(kLength) && !given.given(kEnd);
  Arguments args = given.given(kTransects.path) ? given : given.or_else(kOffsetField, "distance");
  if (is_flat) {
    args = args.or_else(kTransects.path, kEvents.path)
               .or_else(kTransects.layer, kEvents.layer)
               .or_else(kIdField, "Sample.Label");
    if (!args.given(kEndField)) args = args.or_else(kLengthField, "Effort");
  }
  args.forbid(kArea, kSurveyed.path);
  if (args.given(kDistanceField) &&
      (!args.given(kOffsetField) || lower(args.text(kDistanceField)) == lower(args.text(kOffsetField))))
    throw UsageError("{} is for the distance along the line, which is not needed; name the distance from it with {}",
                     kDistanceField, kOffsetField);
  args.need(kOffsetUnit, kOffsetField);
  args.need(kLengthUnit, kLengthField);

  Settings settings{EventSettings::from(args), std::nullopt,        args.named(kTruncate), args.named(kBands),
                    args.named(kPer),          args.number(kAlpha), args.number(kPasses)};
  if (args.given(kArea)) settings.square_metres = square_metres_in(args.named(kArea));
  if (args.choice(kDetection) > 0) settings.key = static_cast<Detection::Key>(args.choice(kDetection) - 1);
  EventSettings& input = settings.input;
  input.columns.offset = args.named(kOffsetField);
  input.columns.telltales = {"Region.Label", "Area", "size", "date"};
  input.is_of_sightings = true;
  input.offset_unit = unit_in(args, kOffsetUnit);
  input.length_unit = unit_in(args, kLengthUnit);
  return settings;
}

Data load(const Settings& settings, bool with_fields, Monitor& monitor) {
  constexpr std::size_t kFewest = 6;
  EventSettings wanted = settings.input;
  if (with_fields) wanted.columns.identity = ColumnSettings::Identity::Fields;
  Data data{TransectEvents::read(wanted, monitor)};
  TransectEvents& placed = data.placed;
  const Survey& survey = placed.survey;
  data.lengths.resize(survey.ids.size());
  data.counts.resize(survey.ids.size());
  for (const Survey::Part& stretch : survey.stretches)
    data.lengths[survey.transect_of(stretch)] += stretch.span.length() * stretch.exposure * settings.passes;
  report_blanks(placed, monitor);
  check_other_columns(placed, settings, monitor);

  placed.off_line = offsets_of(placed, settings, monitor);
  const double farthest = std::accumulate(placed.off_line.begin(), placed.off_line.end(), 0.0,
                                          [](double a, double b) { return std::fmax(a, b); });
  check_units(data, farthest, monitor);
  lay_strip(data.offsets, farthest, settings, data.unit());
  const Interval strip = data.offsets.strip;
  std::size_t outside = 0;
  std::size_t empty = 0;
  for (std::size_t i = 0; i < placed.events.size(); ++i) {
    Event& event = placed.events[i];
    const double offset = placed.off_line[i];
    const double size = placed.weights.empty() ? 1 : placed.weights[i];
    if (!placed.has_places) event.distance = kNull;
    if (std::isnan(offset)) continue;
    if (size == 0 || offset > widened(strip.to) || widened(offset) < strip.from) {
      ++(size == 0 ? empty : outside);
      event.status = size == 0           ? EventStatus::NoWeight
                     : offset > strip.to ? EventStatus::TooFar
                                         : EventStatus::Excluded;
      continue;
    }
    data.offsets.values.push_back(std::clamp(offset, strip.from, strip.to));
    ++data.counts[survey.tracks[event.track].transect];
    if (!std::isnan(size)) data.groups.push_back({offset, size});
  }
  std::sort(data.offsets.values.begin(), data.offsets.values.end());
  retain([&](std::size_t line) { return data.lengths[line] > 0; }, data.counts);
  std::erase(data.lengths, 0.0);

  if (outside > 0)
    monitor.notice("left out {} outside the strip from {}", counted(outside, "sighting"),
                   data.unit().between(strip.from, strip.to));
  if (empty > 0) monitor.warning("left out {} with a size of 0", counted(empty, "row"));
  const std::size_t n = data.offsets.values.size();
  if (n < kFewest)
    throw DataError("{} cannot show how far one can see; it takes {}, and 60 for a good estimate, so {}",
                    counted(n, "sighting"), kFewest,
                    outside > n ? fmt::format("widen the strip, or give its unit, as in {} 0.1km", kTruncate)
                                : "pool more surveys");
  if (data.groups.empty())
    throw DataError("{} is blank in every row that is used; leave it out to count groups",
                    settings.input.columns.weight);
  if (data.groups.size() < n)
    monitor.warning("the mean size of the others is taken for {} with a blank size",
                    counted(n - data.groups.size(), "group"));
  data.density = Density::per_area(settings.per, data.unit());
  data.area = area_of(data, settings, monitor);
  return data;
}

}  // namespace stipple::abundance
