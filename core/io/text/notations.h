#pragma once

// These functions read what surveyors write in place of a plain number.

#include <optional>
#include <string_view>

namespace stipple {

struct Angle {
  double degrees = 0;     ///< This has the sign that was written, whatever the hemisphere.
  char hemisphere = 0;    ///< This is N, S, E or W, or 0 if none was written.
  bool has_sign = false;  ///< If so, a mark such as ° follows the degrees, so that it can only be an angle.
  bool has_minutes = false;
};

/// Reads an angle such as 3°10'20"W, N 40 12.5, 40:12:30 or 3.5W. Returns nothing for other text, and for a plain
/// number, which has no mark of degrees, no minutes and no hemisphere.
std::optional<Angle> read_angle(std::string_view cell);

/// Returns N, S, E or W for that letter or its English word, in any letter case, and otherwise 0.
char hemisphere_named(std::string_view word);

/// A distance along a route, written as a number of whole stations, a plus, and the remainder.
struct Chainage {
  double value = 0;  ///< This is in the unit of the remainder: 12+345 gives 12345.
  int digits = 0;    ///< The remainder has this many whole digits: 3 for stations of 1000, and 2 for stations of 100.
};

/// Reads a chainage such as 12+345, km 12+345.6 or Sta. 123+45. Returns nothing for other text.
std::optional<Chainage> read_chainage(std::string_view cell);

/// A date, a time or both, as seconds since 1970, or since midnight for a time alone. A time with a zone is converted
/// to UTC. There is a reading for each order of day and month that gives a real date, and the two differ only for a
/// date such as 01/02/2020.
struct Moment {
  static constexpr double kDay = 86400;

  std::optional<double> day_first{};
  std::optional<double> month_first{};
  bool has_date = false;
  bool has_time = false;
  bool has_zone = false;
  double ahead = 0;  ///< The zone is so many seconds ahead of UTC.

  bool ambiguous() const { return day_first && month_first && *day_first != *month_first; }

  /// Returns the reading with the day first if there is one, and otherwise that with the month first.
  double seconds() const { return day_first.value_or(month_first.value_or(0)); }
};

/// Reads a moment such as 2020-03-01T12:00+01:00, 15/01/2020 3:30 pm, 15 Jan 2020 or 06:45, and returns nothing for
/// other text. A year must have four digits. A time alone may run past 24 hours if it has its seconds, as the elapsed
/// time 31:05:00 does.
std::optional<Moment> read_moment(std::string_view cell);

/// Converts a spreadsheet's date, which is a number of days since 1900 or 1904, to seconds since 1970. The result is
/// rounded to the millisecond.
double serial_seconds(double days, bool counts_from_1904);

/// Writes seconds since 1970 as GDAL prints a date, such as 2020/01/31 14:30:00. The time is left out at midnight.
std::string date_text(double seconds);

/// Returns the digits of a shape that is written as WKB in hexadecimal, as PostGIS exports it. The result is empty for
/// any other text.
std::string_view hex_shape(std::string_view text);

/// Returns whether text is meant as a shape: as WKT, with or without SRID=…; before it, or in hexadecimal. The shape
/// need not be valid.
bool looks_like_wkt(std::string_view text);

/// Returns whether a cell is a number or any of the above, as opposed to a name or a unit.
bool is_value(std::string_view cell);

}  // namespace stipple
