#include "core/inputs/time/date_reader.h"

#include <map>

#include "core/io/text/number_text.h"
#include "geometry/base/numbers.h"

namespace stipple {
namespace {

enum class Numbering { Years, Spreadsheet, Months, Digits, Seconds, Milliseconds };

/// Reads 202001, 20200131, or that with two digits each for the hour, the minute and the second. Else it is null.
Date date_of_digits(double number) {
  const std::string digits = fmt::format("{:.0f}", number);
  if (number != std::floor(number) || number < 1e5 || digits.size() > 14 || digits.size() % 2 != 0) return {};
  const std::string all = digits + std::string("00000001000000").substr(digits.size());
  const auto moment = read_moment(fmt::format("{}-{}-{} {}:{}:{}", all.substr(0, 4), all.substr(4, 2), all.substr(6, 2),
                                              all.substr(8, 2), all.substr(10, 2), all.substr(12)));
  return {moment ? moment->seconds() : kNull, digits.size() == 6   ? Period::Month
                                              : digits.size() == 8 ? Period::Day
                                                                   : Period::Hour};
}

/// Returns a null date for a number that is none of that kind.
Date date_of(double number, Numbering numbering, bool counts_from_1904) {
  const bool is_whole = number == std::floor(number);
  if (numbering == Numbering::Years) {
    if (number < 1 || number >= 10'000) return {};
    const auto year = static_cast<std::int64_t>(number) - 1970;
    return {std::lerp(start_of(year, Period::Year), start_of(year + 1, Period::Year), number - std::floor(number)),
            is_whole ? Period::Year : Period::Day};
  }
  if (numbering == Numbering::Months || numbering == Numbering::Digits) return date_of_digits(number);
  constexpr double kYear10000 = 2.534e11;
  const double seconds = numbering == Numbering::Spreadsheet ? serial_seconds(number, counts_from_1904)
                         : numbering == Numbering::Seconds   ? number
                                                             : number / 1000;
  return {seconds > -6.2e10 && seconds < kYear10000 + 1e7 ? seconds : kNull,
          numbering == Numbering::Spreadsheet && is_whole ? Period::Day : Period::Hour};
}

}  // namespace

DateReader::DateReader(const Source& source, std::size_t field, bool wants_hours)
    : source_(source.name),
      field_(field),
      time_field_(wants_hours ? source.find("time") : std::nullopt),
      wants_hours_(wants_hours),
      counts_from_1904_(source.counts_from_1904) {
  if (time_field_ == field) time_field_.reset();
}

void DateReader::add(const Row& row) {
  const std::size_t index = dates_.size();
  Date& date = dates_.emplace_back();
  const std::string text = row.text(field_);
  if (is_blank(text) || text == "NaT" || text.starts_with("0000-00-00")) return;
  if (const auto moment = read_moment(text); moment && moment->has_date) {
    order_.add(*moment, row, field_);
    date = {moment->seconds(), moment->has_time ? Period::Hour : Period::Day};
    if (moment->ambiguous()) other_order_.emplace_back(index, moment->month_first.value_or(0));
    if (moment->has_zone) zones_.emplace_back(index, moment->ahead);
  } else if (const auto number = row.try_number(field_)) {
    if (numbers_.empty()) first_number_ = row.label_of(field_);
    numbers_.emplace_back(index, *number);
  } else if (const auto month = read_month(text)) {
    date = {*month, Period::Month};
  } else {
    throw DataError(
        "{} is not a date; write it as 2020-01-31 or 2020-01-31 14:30, with all four digits of the year, or leave it "
        "blank to skip the row",
        row.label_of(field_));
  }

  if (!time_field_ || date.precision != Period::Day || is_blank(row.text(*time_field_))) return;
  const auto time = read_time_of_day(row.text(*time_field_));
  if (!time)
    throw DataError("{} is not a time of day; write it as 14:30, or rename the column", row.label_of(*time_field_));
  times_.emplace_back(index, time->seconds() + time->ahead);
}

void DateReader::settle_numbers(Monitor& monitor) {
  std::vector<double> values;
  values.reserve(numbers_.size());
  for (const auto& [index, number] : numbers_) values.push_back(number);
  const double usual = median(values);
  const auto is_written = [](const Date& date) { return !std::isnan(date.seconds); };
  const bool is_mixed = std::any_of(dates_.begin(), dates_.end(), is_written);
  if (usual < 1000 && !(is_mixed && usual <= 1))
    throw DataError("{} is not a date; give dates or years, as in 2020-01-31 or 2020", first_number_);

  // Seconds since 1970 can hardly all spell a time of the calendar.
  const bool are_digits =
      std::count_if(values.begin(), values.end(),
                    [](double one) { return one != 0 && std::isnan(date_of_digits(one).seconds); }) *
          10 <
      std::ssize(values);
  const Numbering numbering = usual <= 1                  ? Numbering::Spreadsheet
                              : usual < 2500              ? Numbering::Years
                              : usual < 1e5               ? Numbering::Spreadsheet
                              : usual < 1e6               ? Numbering::Months
                              : usual < 3e7 || are_digits ? Numbering::Digits
                              : usual < 1e10              ? Numbering::Seconds
                                                          : Numbering::Milliseconds;
  for (const auto& [index, number] : numbers_) {
    // Tables of years and of digits have 0 for a date that is not known.
    dates_[index] = date_of(number, numbering, counts_from_1904_);
    if (!is_written(dates_[index]) && number != 0)
      throw DataError(
          "{} has {} among numbers that are dates, but it is none; correct it, or leave it blank to skip the row",
          source_, number);
  }
  static constexpr std::array kMeanings{"years",
                                        "a spreadsheet's dates",
                                        "years and months",
                                        "the digits of dates",
                                        "seconds since 1970, in UTC",
                                        "milliseconds since 1970, in UTC"};
  const auto& [index, number] = *std::max_element(numbers_.begin(), numbers_.end(), [&](auto a, auto b) {
    return std::abs(a.second - usual) > std::abs(b.second - usual);
  });
  monitor.notice("in {}, took {} as {}, by which {} is {}", source_, counted(numbers_.size(), "number"),
                 kMeanings.at(static_cast<std::size_t>(numbering)), number, iso_text(dates_[index].seconds, false));
}

// An event belongs to the day on which it happened where it did. So times stay as they are written if their zones are
// within the hour of summer time, and otherwise all go to the commonest zone. So they do where hours are counted.
void DateReader::settle_zones(Monitor& monitor) {
  std::map<double, std::size_t> counts;
  for (const auto& [index, ahead] : zones_) ++counts[ahead];
  const double usual =
      std::max_element(counts.begin(), counts.end(), [](auto a, auto b) { return a.second < b.second; })->first;
  const bool as_written = !wants_hours_ && counts.rbegin()->first - counts.begin()->first <= 3600;
  for (const auto& [index, ahead] : zones_) dates_[index].seconds += as_written ? ahead : usual;
  const std::string zone = usual == 0 ? "UTC" : fmt::format("UTC{:+g}", usual / 3600);
  if (counts.size() > 1 && !as_written) {
    monitor.notice("the times of {} are in {}, and all are put in {}", source_, counted(counts.size(), "time zone"),
                   zone);
  } else if (usual == 0 && counts.size() == 1) {
    monitor.notice("the times of {} are in UTC, so days begin at midnight there; for local days, give local times",
                   source_);
  }
  const auto timed = static_cast<std::size_t>(
      std::count_if(dates_.begin(), dates_.end(), [](const Date& date) { return date.precision == Period::Hour; }));
  if (timed > zones_.size())
    monitor.warning("{} has {} without a time zone among others with one; those are taken as {}", source_,
                    counted(timed - zones_.size(), "time"), zone);
}

std::vector<Date> DateReader::finish(Monitor& monitor) && {
  if (order_.has_month_first(source_, monitor)) {
    for (const auto& [index, seconds] : other_order_) dates_[index].seconds = seconds;
  }
  if (!zones_.empty()) settle_zones(monitor);
  if (!numbers_.empty()) settle_numbers(monitor);
  for (const auto& [index, seconds] : times_) {
    if (dates_[index].precision == Period::Day) dates_[index] = {dates_[index].seconds + seconds, Period::Hour};
  }
  if (!times_.empty())
    monitor.notice("{} of {} have their time of day from its column of times", counted(times_.size(), "date"), source_);
  return std::move(dates_);
}

}  // namespace stipple
