#pragma once

#include <optional>
#include <vector>

#include "core/inputs/day_order.h"
#include "core/inputs/transects/settings.h"

namespace stipple {

/// Reads a column of distances, which may be numbers, chainages, or dates and times. Call read() for each row and then
/// distances(), since what a cell means can depend on the others. Both throw DataError if a cell cannot be read or the
/// cells disagree.
class DistanceColumn {
 public:
  /// The source must outlive it. Dates and times need an `axis` to be measured on. If `with_time` is set, a column
  /// named time gives the time of day of each date.
  DistanceColumn(const Source& source, std::size_t field, const std::optional<TimeAxis>& axis, bool with_time = true);

  /// Returns the column of times of day that goes with the dates, if there is one. A scan must list it as needed.
  std::optional<std::size_t> time_field() const { return time_field_; }

  void read(const Row& row);

  /// Returns the distance in each row that was read, or null for a blank, and says what it assumed. It gives the values
  /// away, so it can be called only once.
  std::vector<double> distances(Monitor& monitor);

  /// Returns the unit of length that the column states. On a time axis there is none.
  std::optional<Unit> unit() const { return axis_ ? std::nullopt : source_.field_unit(field_); }

  bool has_chainages() const { return !chainage_.empty(); }

 private:
  void read_moment(const Row& row, Moment moment);

  /// Returns the row's value in the column of times, if it has one.
  std::optional<Moment> time_of_day(const Row& row) const;

  /// Decides whether plain numbers are distances from the start, or a spreadsheet's numbers for dates.
  void settle_numbers(Monitor& monitor);

  const Source& source_;
  std::size_t field_;
  std::optional<TimeAxis> axis_;
  std::optional<std::size_t> time_field_;
  std::size_t timed_ = 0;
  std::vector<double> values_;

  /// For each date that reads differently with its month first, this holds its index in values_ and that other
  /// distance.
  std::vector<std::pair<std::size_t, double>> other_order_;

  /// For each plain number that could be a spreadsheet's date, this holds its index in values_ and the distance that it
  /// would then mean.
  std::vector<std::pair<std::size_t, double>> serials_;

  std::size_t timed_serials_ = 0;
  int chainage_digits_ = 0;
  std::size_t zoned_ = 0;
  std::size_t moments_ = 0;

  /// These label the first cell of each kind, for messages. Each is empty until there is such a cell.
  std::string plain_, chainage_;
  DayOrder order_;
};

}  // namespace stipple
