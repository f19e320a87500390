#pragma once

// A log is a part of a transect along which events were recorded, as fields of its start and end give it.

#include <vector>

#include "core/inputs/transects/settings.h"

namespace stipple {

/// The first and last distance in each row of a table of transects, in the order of its rows.
struct LogColumns {
  std::vector<Interval> rows;  ///< An end is null where it is blank, or where no field gives it.
  std::optional<Unit> unit;    ///< The columns state this unit.
  bool has_chainages = false;

  /// Reads the fields of starts and ends. There are no rows if the settings name neither. Throws DataError if a cell
  /// cannot be read, or if the two fields are in different units.
  static LogColumns read(Source& source, const SurveySettings& settings, Monitor& monitor);
};

/// Where a transect's logs lie on it.
struct LogLayout {
  Interval whole;                ///< These are the distances at the two ends of the transect.
  std::vector<Interval> logged;  ///< These are in rising order. Logs that overlap or touch are joined.
  bool line_is_log = false;      ///< If so, the line was drawn for the logged part alone.

  /// Places the logs, of which there must be at least one. A null end stands for that end of the line. `length` is the
  /// line's, or null for a transect that has no length but that of its logs.
  ///
  /// A line is usually the whole hole, from `start`, and the logs are a part of it. Where they run past its end it may
  /// instead be as long as they are, as a piece of a route is. The reading that fits better is taken. Throws DataError
  /// if neither fits within a tenth of the length, or if a log does not end after its start.
  static LogLayout of(std::vector<Interval> logs, double start, double length, const std::string& id, const Unit& unit);
};

}  // namespace stipple
