#pragma once

#include "core/inputs/input_options.h"
#include "core/inputs/time/date_reader.h"

namespace stipple {
namespace option {

inline constexpr Option kTimeField{.name = "time_field",
                                   .type = Field,
                                   .label = "Date field",
                                   .help = "Each event's date or time.",
                                   .parent = "input",
                                   .advanced = true};
/// The choices are in the order of the Period enumeration.
inline constexpr Option kPeriod{
    .name = "period",
    .type = Choice,
    .label = "Period",
    .help =
        "Times are cut to whole periods of this kind, which lags and durations then count. A week starts on Monday.",
    .fallback = "day",
    .words = "hour day week month year",
    .advanced = true};
inline constexpr Option kSince{.name = "since",
                               .type = Text,
                               .label = "First date",
                               .help = "Events before this date are left out.",
                               .dates = true,
                               .advanced = true};
inline constexpr Option kUntil{.name = "until",
                               .type = Text,
                               .label = "Last date",
                               .help = "Events after this date are left out.",
                               .dates = true,
                               .advanced = true};

}  // namespace option

struct TimeSettings {
  NamedValue field{};
  Period period = Period::Day;
  Interval span{-kInfinity, kInfinity};  ///< Times count from its start, and up to but not at its end.

  static Options options() { return {&option::kTimeField, &option::kPeriod, &option::kSince, &option::kUntil}; }
  /// Throws UsageError.
  static TimeSettings from(const Arguments& args);
};

/// The times of events, cut to whole periods that are counted from 0.
struct Times {
  static constexpr std::int32_t kNone = -1;

  Period period = Period::Day;
  /// This is the calendar's number of period 0, which holds the start or else the first event.
  std::int64_t first = 0;
  std::int32_t count = 0;              ///< The last period holds the end, or else the last event.
  std::vector<std::int32_t> of_row{};  ///< A record that is left out has kNone.
  std::vector<double> seconds{};       ///< These are the records' times before they were cut.
  Period precision = Period::Day;      ///< Most dates are known to this, which is the hour only if the period is.
  Interval known{};  ///< The data covers this time, and so perhaps only a part of its first and last period.

  /// Leaves out the dates that are blank, stand for none, are too vague or lie outside the span, and says so. Where
  /// most are vaguer than the period, it takes a longer one. Throws DataError if none is left.
  static Times of(std::vector<Date> dates, const TimeSettings& settings, const std::string& source, Monitor& monitor);

  bool empty() const { return of_row.empty(); }
  bool lacks(std::size_t row) const { return !empty() && of_row[row] == kNone; }
  double start(std::int32_t index) const { return start_of(first + index, period); }
  std::string text_of(double time) const { return iso_text(time, period == Period::Hour); }
  /// These write the first and the last day of a period that the data covers, or of an hour its first and last second.
  std::string first_text(std::int32_t index) const { return text_of(std::max(start(index), known.from)); }
  std::string last_text(std::int32_t index) const { return text_of(std::min(start(index + 1), known.to) - 1); }
  double share_known(std::int32_t index) const {
    return (std::min(start(index + 1), known.to) - std::max(start(index), known.from)) /
           (start(index + 1) - start(index));
  }
  /// Says whether a period is a day such as the first of a month, which people write where they know no better.
  bool is_often_a_guess(std::int32_t index) const;
  /// Returns a phrase such as "14 days".
  std::string length_text(std::size_t periods) const { return counted(periods, name_of(period)); }
};

}  // namespace stipple
