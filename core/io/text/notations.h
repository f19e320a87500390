#pragma once

// What surveyors write in place of a plain number.

#include <optional>
#include <string_view>

namespace stipple {

struct Angle {
  double degrees = 0;     ///< With the sign that was written, whatever the hemisphere.
  char hemisphere = 0;    ///< N, S, E, W or 0.
  bool has_sign = false;  ///< Of degrees, so that it can be nothing else.
  bool has_minutes = false;
};

/// 3°10'20"W, N 40 12.5, 40:12:30, 3.5W.
std::optional<Angle> read_angle(std::string_view cell);

/// N, S, E or W for that letter or its word; otherwise 0.
char hemisphere_named(std::string_view word);

struct Chainage {
  double value = 0;
  int digits = 0;  ///< Of the whole part after the plus: 3 for stations of 1000, and 2 for stations of 100.
};

/// 12+345, km 12+345.6, Sta. 123+45.
std::optional<Chainage> read_chainage(std::string_view cell);

/// Seconds since 1970, or for a time alone since midnight, under each order that gives a real date. They differ only
/// for such as 01/02/2020.
struct Moment {
  static constexpr double kDay = 86400;

  std::optional<double> day_first{};
  std::optional<double> month_first{};
  bool has_date = false;
  bool has_time = false;
  bool has_zone = false;

  bool ambiguous() const { return day_first && month_first && *day_first != *month_first; }
  double seconds() const { return day_first.value_or(month_first.value_or(0)); }
};

/// 2020-03-01T12:00+01:00, 15/01/2020 3:30 pm, 15 Jan 2020, 06:45. A year has four digits. A time alone may run past
/// 24 hours if it has its seconds, as the elapsed time 31:05:00 does.
std::optional<Moment> read_moment(std::string_view cell);

/// Seconds since 1970, of a date that a spreadsheet keeps as a number of days since 1900 or 1904.
double serial_seconds(double days, bool counts_from_1904);
/// Seconds since 1970 as GDAL prints a date, with its time unless that is midnight.
std::string date_text(double seconds);

/// The digits of a shape that is written as WKB in hexadecimal, as PostGIS exports it. Empty for any other text.
std::string_view hex_shape(std::string_view text);

/// Whether text is meant as a shape: as WKT, with or without SRID=…; before it, or in hexadecimal.
bool looks_like_wkt(std::string_view text);

/// Whether a cell is a number or any of the above, as opposed to a name or a unit.
bool is_value(std::string_view cell);

}  // namespace stipple
