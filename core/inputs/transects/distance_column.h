#pragma once

#include <optional>
#include <vector>

#include "core/inputs/transects/settings.h"
#include "core/io/text/notations.h"

namespace stipple {

/// Reads a column of distances: numbers, chainages, or dates and times. All functions throw DataError.
class DistanceColumn {
 public:
  /// The source must outlive it. If `with_time`, a column named time is added to dates.
  DistanceColumn(const Source& source, std::size_t field, const std::optional<TimeAxis>& axis, bool with_time = true);

  /// A column of times of day, where the dates are in another.
  std::optional<std::size_t> time_field() const { return time_field_; }

  void read(const Row& row);
  /// Once all rows are read. Null for a blank.
  std::vector<double> distances(Monitor& monitor);
  std::optional<Unit> unit() const { return axis_ ? std::nullopt : source_.field_unit(field_); }
  bool has_chainages() const { return !chainage_.empty(); }

 private:
  void read_moment(const Row& row, Moment moment);
  /// The row's value in the column of times, if it has one.
  std::optional<Moment> time_of_day(const Row& row) const;
  /// Decides whether plain numbers are distances from the start, or a spreadsheet's numbers for dates.
  void settle_numbers(Monitor& monitor);

  const Source& source_;
  std::size_t field_;
  std::optional<TimeAxis> axis_;
  std::optional<std::size_t> time_field_;
  std::size_t timed_ = 0;
  std::vector<double> values_;
  /// Each date with its month first, where that differs, by its place in values_.
  std::vector<std::pair<std::size_t, double>> other_order_;
  /// The same of each plain number, read as a spreadsheet's date.
  std::vector<std::pair<std::size_t, double>> serials_;
  std::size_t timed_serials_ = 0;
  int chainage_digits_ = 0;
  std::size_t zoned_ = 0;
  std::size_t moments_ = 0;
  /// The first cell of each kind, for messages.
  std::string plain_, chainage_, day_first_, month_first_, either_;
};

}  // namespace stipple
