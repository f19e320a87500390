#include "core/inputs/transects/transect_records.h"

#include <map>

#include "core/inputs/networks/network_records.h"
#include "core/inputs/points/point_records.h"
#include "core/inputs/transects/logs.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

bool are_numbers(const std::vector<double>& values) {
  return !values.empty() && std::all_of(values.begin(), values.end(), [](double v) { return std::abs(v) <= kLargest; });
}

bool varies(const std::vector<std::vector<double>>& parts) {
  return std::any_of(parts.begin(), parts.end(), [](const std::vector<double>& heights) {
    return are_numbers(heights) &&
           std::adjacent_find(heights.begin(), heights.end(), std::not_equal_to<>()) != heights.end();
  });
}

/// Gathers the rows of a layer or a table into transects.
class Gatherer {
 public:
  Gatherer(Source& source, const SurveySettings& settings, Monitor& monitor)
      : settings_(settings),
        id_field_(source.field_for(settings.id_field)),
        length_field_(source.field_for(settings.length_field)),
        exposure_field_(source.field_for(settings.exposure_field)),
        azimuth_field_(source.field_for(settings.heading_fields[0])),
        plunge_field_(source.field_for(settings.heading_fields[1])),
        logs_(LogColumns::read(source, settings, monitor)),
        drawn_(!(length_field_ || settings.end_field) || source.kind() == ShapeKind::Line),
        records_{source.name,
                 source.layer,
                 drawn_ ? source.crs : Crs(),
                 length_field_ ? source.field_unit(*length_field_) : std::nullopt,
                 {},
                 source.is_literal,
                 logs_.unit,
                 logs_.has_chainages} {
    for (const NamedValue* needs_lines : {&settings.true_length, &settings.simplify}) {
      if (*needs_lines && !drawn_)
        throw DataError("{} needs transects that are lines, but {} has none; leave it out", *needs_lines, source.name);
    }

    std::size_t index = 0;
    source.scan(present({id_field_, length_field_, exposure_field_, azimuth_field_, plunge_field_}),
                [&](const Row& row) {
                  add(row, index < logs_.rows.size() ? logs_.rows[index] : Interval{kNull, kNull});
                  ++index;
                });
  }

  TransectRecords finish(Monitor& monitor) {
    const std::string& name = records_.name;
    if (records_.transects.empty() && verticals_ > 0)
      throw DataError("the lines of {} are vertical, and have no length in plan; add {}", name, option::kTrueLength);
    if (records_.transects.empty()) {
      throw DataError("{} has no transect of positive length; give lines, or a table with {} or {}", name,
                      option::kLengthField, option::kEndField);
    }
    for (const TransectRecords::Transect& transect : records_.transects) {
      if (settings_.has_logs() && transect.logs.empty()) {
        throw DataError("transect {} of {} has a blank in {}; fill it in, or leave the transect out with {}",
                        in_quotes(transect.id), name,
                        settings_.start_field ? settings_.start_field : settings_.end_field, settings_.transects.where);
      }
    }

    for (const std::string& id : blanks_) skipped_ += places_.contains(id) ? 0 : 1;
    if (skipped_ > 0) {
      monitor.warning(
          "{}: skipped {} with no line or no length{}", name, counted(skipped_, "feature"),
          verticals_ > 0 ? fmt::format(" ({} vertical, which {} would measure)", verticals_, option::kTrueLength) : "");
    }
    records_.crs = believable_crs(records_.crs, records_.vertices(), settings_.reading);
    return std::move(records_);
  }

 private:
  using Transect = TransectRecords::Transect;

  void add(const Row& row, Interval log) {
    const Shapes& shapes = row.shapes();
    if (!shapes.vertices_are_numbers())
      throw DataError("{} has a vertex that is not a number; repair or remove it", row.label());
    const double length = length_field_ ? row.number(*length_field_) : kNull;
    if (length < 0 || length > kLargest) throw DataError("{}: {} cannot be a length; correct it", row.label(), length);
    const bool has_log = !std::isnan(log.from) || !std::isnan(log.to);
    if (has_log && settings_.start_field && settings_.end_field && std::isnan(log.length()))
      throw DataError("{} has only one end of its log; fill in the other", row.label());
    const std::string id = id_field_ ? row.text(*id_field_) : std::to_string(row.id());

    // A flat file may give the length in the first row of a transect alone.
    if (!drawn_ && std::isnan(length) && (!has_log || !settings_.end_field)) return blanks_.push_back(id);
    const bool in_plan = std::any_of(shapes.lines.begin(), shapes.lines.end(),
                                     [](const Path& line) { return Box::around(line).diagonal() > 0; });
    const bool vertical = drawn_ && !in_plan && varies(shapes.heights);
    if (drawn_ ? !(in_plan || (vertical && settings_.true_length)) || (length_field_ && !(length > 0)) : length == 0) {
      ++skipped_;
      verticals_ += vertical && !settings_.true_length ? 1 : 0;
      return;
    }
    if (id.empty()) {
      throw DataError("{} has no value in {} {}; name every transect", row.label(), option::kIdField,
                      in_quotes(settings_.id_field.value));
    }

    const auto [place, is_new] = places_.emplace(id, records_.transects.size());
    if (is_new) records_.transects.push_back({id, {}, length});
    Transect& transect = records_.transects[place->second];
    if (has_log) transect.logs.push_back(log);
    if (azimuth_field_ && plunge_field_)
      set_heading(row, {read_azimuth(row, *azimuth_field_), row.number(*plunge_field_)}, transect);
    if (is_new || !repeats(row, shapes, length, transect)) add_parts(row, shapes, transect);
  }

  static void set_heading(const Row& row, Heading heading, Transect& transect) {
    if (std::abs(heading.plunge) == 90) heading.azimuth = 0;
    if (std::isnan(heading.azimuth) || !(std::abs(heading.plunge) <= 90))
      throw DataError("{} has no usable heading; give it an azimuth, and a plunge from -90 to 90", row.label());
    if (transect.heading && transect.heading->vector() != heading.vector())
      throw DataError(
          "{} gives transect {} a second heading; give each straight part a name of its own, or draw the line with Z",
          row.label(), in_quotes(transect.id));
    transect.heading = heading;
  }

  /// Returns whether the row only repeats what is known of the transect, as a flat file does in its row for each event
  /// or each log. Throws DataError if it should agree with the earlier rows and does not.
  bool repeats(const Row& row, const Shapes& shapes, double length, const Transect& transect) const {
    const auto same_heights = [&] { return transect.heights.empty() || shapes.heights == transect.heights; };
    const bool same_line = !drawn_ || (shapes.lines == transect.parts && same_heights());
    if (!length_field_ && !(settings_.has_logs() && same_line)) return false;
    const bool same_length = !length_field_ || length == transect.length;
    const bool same_exposure =
        !exposure_field_ || transect.exposures[0] == read_exposure(row, *exposure_field_, settings_);
    if (same_length && same_exposure && same_line) return true;
    throw DataError("{} repeats the name {} with another {}; make its rows agree, or keep one row for each transect",
                    row.label(), in_quotes(transect.id),
                    !same_length    ? "length"
                    : same_exposure ? "line"
                                    : "exposure");
  }

  void add_parts(const Row& row, const Shapes& shapes, Transect& transect) const {
    for (std::size_t i = 0; drawn_ && i < shapes.lines.size(); ++i) {
      const auto has = [&](const std::vector<std::vector<double>>& all) {
        return i < all.size() && are_numbers(all[i]);
      };
      if (settings_.measures && !has(shapes.measures))
        throw DataError("{} has a vertex without an M value; give each one, or leave out {}", row.label(),
                        settings_.measures);
      if (settings_.true_length && !has(shapes.heights))
        throw DataError("{} has a vertex without a Z value; give each one, or leave out {}", row.label(),
                        settings_.true_length);
      if (settings_.measures) transect.measures.push_back(shapes.measures[i]);
      if (has(shapes.heights)) {
        transect.heights.resize(transect.parts.size());
        transect.heights.push_back(shapes.heights[i]);
      }
      transect.parts.push_back(shapes.lines[i]);
    }
    if (exposure_field_) {
      transect.exposures.resize(std::max<std::size_t>(transect.parts.size(), 1),
                                read_exposure(row, *exposure_field_, settings_));
    }
  }

  const SurveySettings& settings_;
  std::optional<std::size_t> id_field_;
  std::optional<std::size_t> length_field_;
  std::optional<std::size_t> exposure_field_;
  std::optional<std::size_t> azimuth_field_;
  std::optional<std::size_t> plunge_field_;
  LogColumns logs_;
  bool drawn_;
  TransectRecords records_;
  std::map<std::string, std::size_t> places_;  ///< This maps each name to its index among the transects.
  std::vector<std::string> blanks_;            ///< These are the names in rows that give no length.
  std::size_t skipped_ = 0;
  std::size_t verticals_ = 0;
};

}  // namespace

double read_exposure(const Row& row, std::size_t field, const SurveySettings& settings) {
  const double exposure = row.number(field);
  if (exposure >= 0 && exposure <= kLargest) return exposure;
  throw DataError(
      "{}: {} cannot be an exposure; give every line a number in {}: an estimate where it was not counted, or 0 to "
      "leave the line out with its events",
      row.label(), std::isnan(exposure) ? "a blank" : row.text(field), in_quotes(settings.exposure_field.value));
}

Sought TransectRecords::sought(const SurveySettings& settings) {
  const auto suits = [&settings](Source& s) {
    const NamedValue& field = settings.length_field ? settings.length_field : settings.end_field;
    return field ? s.find(field.value).has_value() : s.holds(ShapeKind::Line);
  };
  return {
      "lines",
      suits,
      {settings.id_field.value, settings.length_field.value, settings.exposure_field.value, settings.start_field.value,
       settings.end_field.value, settings.name_field.value, settings.level_field.value}};
}

TransectRecords TransectRecords::read(const SurveySettings& settings, Monitor& monitor) {
  if (settings.length) return {settings.length.name, "", {}, {}, {{"1", {}}}};
  const auto source = open_source(settings.transects, sought(settings), settings.reading.files, monitor);
  if (settings.is_network) return read_network_lines(*source, settings, monitor);
  return Gatherer(*source, settings, monitor).finish(monitor);
}

bool TransectRecords::slope(const SurveySettings& settings, const Monitor& monitor) {
  Muted quiet(&monitor);
  return settings.transects &&
         open_source(settings.transects, sought(settings), settings.reading.files, quiet)->any({}, [](const Row& row) {
           return varies(row.shapes().heights);
         });
}

Path TransectRecords::vertices() const {
  Path all;
  for (const Transect& transect : transects) {
    for (const Path& part : transect.parts) all.insert(all.end(), part.begin(), part.end());
  }
  return all;
}

}  // namespace stipple
