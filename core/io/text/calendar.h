#pragma once

// Whole periods of the calendar. Times are seconds since 1970 on the data's own clock.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace stipple {

/// A week starts on Monday.
enum class Period : std::uint8_t { Hour, Day, Week, Month, Year };

std::string_view name_of(Period period);

/// Numbers the periods in order, with 0 for the one that 1970 began in.
std::int64_t period_holding(double seconds, Period period);
double start_of(std::int64_t number, Period period);
/// Returns 0 for Monday, up to 6.
int weekday_of(double seconds);

/// Writes a time as 2020-01-31, or with the time of day as 2020-01-31 14:00:00.
std::string iso_text(double seconds, bool with_time);

/// Returns the start of a month that is written as 2020-01, 01/2020 or Jan 2020, and nothing for other text.
std::optional<double> read_month(std::string_view cell);

}  // namespace stipple
