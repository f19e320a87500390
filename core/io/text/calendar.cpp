#include "core/io/text/calendar.h"

#include <array>
#include <chrono>
#include <cmath>

#include "core/io/text/notations.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

constexpr double kHour = 3600;
constexpr double kWeek = 7 * Moment::kDay;
constexpr double kFirstMonday = -3 * Moment::kDay;

}  // namespace

std::string_view name_of(Period period) {
  static constexpr std::array kNames{"hour", "day", "week", "month", "year"};
  return kNames.at(static_cast<std::size_t>(period));
}

std::int64_t period_holding(double seconds, Period period) {
  using namespace std::chrono;
  const auto whole = [](double count) { return static_cast<std::int64_t>(std::floor(count)); };
  if (period == Period::Hour) return whole(seconds / kHour);
  if (period == Period::Day) return whole(seconds / Moment::kDay);
  if (period == Period::Week) return whole((seconds - kFirstMonday) / kWeek);
  const year_month_day date(sys_days(days(whole(seconds / Moment::kDay))));
  const std::int64_t years = static_cast<int>(date.year()) - 1970;
  return period == Period::Year ? years : 12 * years + static_cast<unsigned>(date.month()) - 1;
}

double start_of(std::int64_t number, Period period) {
  using namespace std::chrono;
  const auto count = static_cast<double>(number);
  if (period < Period::Month)
    return period == Period::Hour  ? count * kHour
           : period == Period::Day ? count * Moment::kDay
                                   : kFirstMonday + count * kWeek;
  const sys_days first((year(1970) / 1 + months(period == Period::Year ? 12 * number : number)) / 1);
  return Moment::kDay * static_cast<double>(first.time_since_epoch().count());
}

int weekday_of(double seconds) {
  return static_cast<int>((seconds - start_of(period_holding(seconds, Period::Week), Period::Week)) / Moment::kDay);
}

std::string iso_text(double seconds, bool with_time) {
  const std::string both = replaced(date_text(std::floor(seconds)), "/", "-");
  return !with_time ? both.substr(0, 10) : both.size() > 10 ? both : both + " 00:00:00";
}

std::optional<double> read_month(std::string_view cell) {
  // It is a date once it has a day. The 13th cannot be taken for a month.
  const std::string text(trim(cell));
  const auto moment = read_moment(text.find_first_not_of("0123456789") == 4 ? text + " 13" : "13 " + text);
  return moment && moment->has_date && !moment->has_time ? std::optional(moment->seconds() - 12 * Moment::kDay)
                                                         : std::nullopt;
}

}  // namespace stipple
