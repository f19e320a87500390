#pragma once

#include "core/io/read/source.h"
#include "core/io/text/notations.h"
#include "core/io/text/text.h"

namespace stipple {

/// Finds whether a column of dates has the day or the month first. A date such as 31/01/2020 has only one reading, and
/// so shows the order of them all.
class DayOrder {
 public:
  void add(const Moment& moment, const Row& row, std::size_t field) {
    const auto keep = [&](bool applies, std::string& example) {
      if (applies && example.empty()) example = row.label_of(field);
    };
    keep(!moment.month_first, day_first_);
    keep(!moment.day_first, month_first_);
    keep(moment.ambiguous(), either_);
  }

  /// Says the order if it mattered. Throws DataError if the rows disagree, or none shows it.
  bool has_month_first(const std::string& source, Monitor& monitor) const {
    if (!day_first_.empty() && !month_first_.empty())
      throw DataError("{} has its day first, but {} its month; write all dates as 2020-01-31", day_first_,
                      month_first_);
    if (!either_.empty() && day_first_.empty() && month_first_.empty())
      throw DataError("{} is ambiguous, as no row tells the day from the month; write the dates as 2020-01-31",
                      either_);
    if (!either_.empty())
      monitor.notice("the dates of {} have the {} first", source, month_first_.empty() ? "day" : "month");
    return !month_first_.empty();
  }

 private:
  /// These label the first cell of each kind. Each is empty until there is such a cell.
  std::string day_first_, month_first_, either_;
};

/// Reads a time of day, which a spreadsheet keeps as a fraction of a day. Returns nothing for other text.
inline std::optional<Moment> read_time_of_day(const std::string& text) {
  if (const auto days = plain_number(text); days && *days >= 0 && *days < 1)
    return Moment{.day_first = std::round(*days * Moment::kDay * 1000) / 1000};
  const auto time = read_moment(text);
  return time && !time->has_date ? time : std::nullopt;
}

}  // namespace stipple
