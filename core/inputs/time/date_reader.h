#pragma once

#include "core/inputs/day_order.h"
#include "core/io/text/calendar.h"

namespace stipple {

/// A date, as seconds since 1970 on the data's own clock. It is null for a blank.
struct Date {
  double seconds = kNull;
  Period precision = Period::Day;  ///< It is known to this period, or better if that is the hour.
};

/// Reads a column of dates during a scan: whatever read_moment() and read_month() take, and numbers. Those are years,
/// dates such as 202001, 20200131 or 202001311430, a spreadsheet's days, or seconds or milliseconds since 1970, by
/// their usual size.
class DateReader {
 public:
  /// With `wants_hours`, a column named time gives the time of day of each date.
  DateReader(const Source& source, std::size_t field, bool wants_hours);

  std::vector<std::size_t> needed() const { return present({field_, time_field_}); }
  /// Throws DataError for a cell that is no date.
  void add(const Row& row);
  /// Says what it assumed. Throws DataError if the cells disagree.
  std::vector<Date> finish(Monitor& monitor) &&;

 private:
  void settle_numbers(Monitor& monitor);
  void settle_zones(Monitor& monitor);

  std::string source_;
  std::size_t field_;
  std::optional<std::size_t> time_field_;
  bool wants_hours_;
  bool counts_from_1904_;
  std::vector<Date> dates_;
  /// These hold the index of a date with its number, with its reading when the month is first, and with its zone.
  std::vector<std::pair<std::size_t, double>> numbers_, other_order_, zones_;
  std::vector<std::pair<std::size_t, double>> times_;  ///< This holds times of day from their own column.
  std::string first_number_;
  DayOrder order_;
};

}  // namespace stipple
