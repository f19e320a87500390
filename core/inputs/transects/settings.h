#pragma once

#include "core/inputs/event_columns.h"
#include "core/inputs/reading.h"
#include "core/io/text/notations.h"

namespace stipple {

/// The axis along which distances are times: days from a date, or hours from a time of day.
struct TimeAxis {
  Moment origin;
  double length = kNull;  ///< The watch lasts this many days or hours. It is null unless all transects share one.

  Unit unit() const { return {origin.has_date ? "day" : "hour"}; }

  /// Returns the distance from the origin of a Moment's seconds. A time of day before the origin is on the next day.
  double distance(double seconds) const {
    const double days = (seconds - origin.seconds()) / Moment::kDay;
    return origin.has_date ? days : (seconds - origin.seconds()) / 3600 + (days < 0 ? 24 : 0);
  }
  /// Writes a distance as a date, a time or both, to about `error`.
  std::string text(double distance, double error) const {
    const double per_unit = origin.has_date ? Moment::kDay : 3600;
    const double step = origin.has_date && error >= 0.5 ? Moment::kDay : error * per_unit >= 30 ? 60 : 1;
    const std::string both = date_text(step * std::floor((origin.seconds() + distance * per_unit) / step + kMargin));
    return origin.has_date ? both : both.size() > 10 ? both.substr(11) : "00:00:00";
  }
};

/// Which lines were surveyed, and which parts of them.
struct SurveySettings {
  Reading reading;
  SourceChoice transects;
  SourceChoice window;
  SourceChoice exclude;
  NamedValue id_field;
  NamedValue length_field;
  NamedValue exposure_field;
  NamedValue length;
  bool length_is_end = false;  ///< If so, `length` is the distance at the end, and the start must be subtracted.
  NamedValue start;
  NamedValue exclude_range;
  NamedValue measures;
  NamedValue true_length;
  NamedValue start_field;
  NamedValue end_field;
  NamedValue simplify;
  bool is_network = false;
  /// The lines may be given one heading, or fields of their azimuth and plunge.
  std::optional<Heading> heading{};
  std::array<NamedValue, 2> heading_fields{};

  /// Only a network has these. There `id_field` ties events to roads, and each feature stays a line of its own.
  NamedValue name_field{};
  NamedValue level_field{};
  bool stitches = false;  ///< If so, a line that touches another within the rounding of their coordinates meets it.

  /// This is set if the start is a date or a time. Any dates and times in `start`, `length` and `exclude_range` have
  /// then been replaced by their distances on it.
  std::optional<TimeAxis> time{};

  /// Returns the options that from() looks at.
  static Options options();

  /// `lines` is the option that gives the lines, and any but kTransects makes them a network, whose other settings
  /// network_lines() adds. Throws UsageError if the options contradict each other, or if it `needs_lines` and they give
  /// neither those nor a length.
  static SurveySettings from(const Arguments& args, const option::Dataset& lines = option::kTransects,
                             bool needs_lines = true);

  /// Returns the options that say more of transects that come from a dataset, and so need one.
  static Options line_options();

  bool has_logs() const { return start_field || end_field; }
  std::string_view noun() const { return is_network ? "line" : "transect"; }
};

/// Parallel lines to lay over a map of traces.
struct ScanlineSettings {
  NamedValue spacing{};
  std::optional<double> azimuth{};
};

/// A survey, and the events on it.
struct EventSettings {
  SurveySettings survey;
  SourceChoice events;
  NamedValue distance_field;
  ColumnSettings columns;
  NamedValue snap;
  NamedValue terzaghi;
  bool counts_rows = false;  ///< If so, the layer's rows are also counted without the filter.
  /// If so, events are meant to lie off the lines, and one with a blank weight is used.
  bool is_of_sightings = false;
  /// If so, an event is weighed by its angle to all the lines together, and not to its own.
  bool pools_angles = false;
  ScanlineSettings scanlines{};
  /// If they are given, these are the units of the field of offsets and of that of the lines' lengths.
  std::optional<Unit> offset_unit{};
  std::optional<Unit> length_unit{};

  static Options options();
  /// Returns those of the options that are about planes and traces.
  static Options angle_options();
  /// With `by_angle`, events are weighed by their angle unasked, and traces need no lines.
  static EventSettings from(const Arguments& args, bool by_angle = false);

  /// Says whether the events are sightings that have their distance from the line, and need no place along it.
  bool has_offsets() const { return static_cast<bool>(columns.offset); }
};

}  // namespace stipple
