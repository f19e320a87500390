#pragma once

#include "core/inputs/reading.h"
#include "core/io/text/notations.h"

namespace stipple {

/// Where distances are times: days from a date, or hours from a time of day.
struct TimeAxis {
  Moment origin;
  double length = kNull;  ///< Of the watch, if there is one for all transects.

  Unit unit() const { return {origin.has_date ? "day" : "hour"}; }
  /// A time of day before the origin is on the next day.
  double distance(double seconds) const {
    const double days = (seconds - origin.seconds()) / Moment::kDay;
    return origin.has_date ? days : (seconds - origin.seconds()) / 3600 + (days < 0 ? 24 : 0);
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
  bool length_is_end = false;  ///< It is the distance at the end.
  NamedValue start;
  NamedValue exclude_range;
  NamedValue measures;
  NamedValue true_length;
  NamedValue start_field;
  NamedValue end_field;
  NamedValue simplify;
  bool is_network = false;
  /// With one, the three settings above that are distances hold plain numbers.
  std::optional<TimeAxis> time{};

  /// The options that from() looks at.
  static Options options();
  /// Throws UsageError.
  static SurveySettings from(const Arguments& args, const option::Dataset& lines = option::kTransects);

  /// The options that say more of transects that come from a dataset, and so need one.
  static Options line_options();

  bool has_logs() const { return start_field || end_field; }
  std::string_view noun() const { return is_network ? "line" : "transect"; }
};

/// A survey, and the events on it.
struct EventSettings {
  SurveySettings survey;
  SourceChoice events;
  NamedValue distance_field;
  NamedValue weight_field;
  NamedValue snap;
  NamedValue terzaghi;
  bool counts_rows = false;  ///< Whether those that the filter leaves out are counted too.

  static Options options();
  static EventSettings from(const Arguments& args);
};

}  // namespace stipple
