#pragma once

// The part of each transect that was logged, as fields give it.

#include <vector>

#include "core/inputs/transects/settings.h"

namespace stipple {

/// The first and last distance in each row of a table of transects, in the order of its rows.
struct LogColumns {
  std::vector<Interval> rows;  ///< An end is null where it is blank, or where no field gives it.
  std::optional<Unit> unit;    ///< As the columns state it.
  bool has_chainages = false;

  /// Empty if the settings name neither field. Throws DataError.
  static LogColumns read(Source& source, const SurveySettings& settings, Monitor& monitor);
};

/// Where a transect's logs lie on it.
struct LogLayout {
  Interval whole;                ///< The distances at the two ends of the transect.
  std::vector<Interval> logged;  ///< In rising order, and apart.
  bool line_is_log = false;      ///< Whether its line was drawn for the logged part alone.

  /// A line is usually the whole hole, from `start`, and the logs are a part of it. Where they run past its end it must
  /// be as long as they are instead, as a piece of a route is. `length` is null for a transect that has none but that
  /// of its logs. Throws DataError if neither fits within a tenth.
  static LogLayout of(std::vector<Interval> logs, double start, double length, const std::string& id, const Unit& unit);
};

}  // namespace stipple
