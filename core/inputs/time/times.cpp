#include "core/inputs/time/times.h"

#include <set>

#include "core/io/text/units.h"

namespace stipple {
namespace {

using namespace option;

/// Returns the time that a date covers: a whole year, month or day, or an instant.
Interval covered_by(const Option& option, const std::string& text) {
  const auto moment = read_moment(text);
  if (moment && moment->has_date && !moment->ambiguous()) {
    const double start = moment->seconds() + moment->ahead;
    return {start, start + (moment->has_time ? 1 : Moment::kDay)};
  }
  const bool is_year = text.size() == 4 && plain_number(text);
  if (const auto start = read_month(is_year ? text + "-01" : text)) {
    const Period period = is_year ? Period::Year : Period::Month;
    return {*start, start_of(period_holding(*start, period) + 1, period)};
  }
  throw UsageError("{} cannot be {}; give a date as 2020-01-31", option, in_quotes(text));
}

/// Blanks the dates for which a test holds, and returns how many there were.
template <class Test>
std::size_t blank_if(std::vector<Date>& dates, const Test& test) {
  std::size_t count = 0;
  for (Date& date : dates) {
    if (std::isnan(date.seconds) || !test(date)) continue;
    date.seconds = kNull;
    ++count;
  }
  return count;
}

std::vector<double> sorted_seconds(const std::vector<Date>& dates) {
  std::vector<double> all;
  for (const Date& date : dates) {
    if (!std::isnan(date.seconds)) all.push_back(date.seconds);
  }
  std::sort(all.begin(), all.end());
  return all;
}

/// Programs write their own day zero for a date that is not known. It is taken as that if no other is within two years.
void leave_out_stand_ins(std::vector<Date>& dates, const std::string& source, Monitor& monitor) {
  const std::vector<double> all = sorted_seconds(dates);
  for (const std::int64_t year : {1, 1753, 1900, 1904, 1970, 10'000}) {
    const double zero = start_of(year - 1970, Period::Year);
    const auto within = [&](double days) {
      return std::upper_bound(all.begin(), all.end(), zero + days * Moment::kDay) -
             std::lower_bound(all.begin(), all.end(), zero - days * Moment::kDay);
    };
    if (within(2) == 0 || within(2) < within(732) || within(2) == std::ssize(all)) continue;
    const double example = *std::lower_bound(all.begin(), all.end(), zero - 2 * Moment::kDay);
    const std::size_t count =
        blank_if(dates, [&](const Date& date) { return std::abs(date.seconds - zero) <= 2 * Moment::kDay; });
    monitor.warning("{}: left out {} dated {}, which programs write where no date is known", source,
                    counted(count, "event"), iso_text(example, false));
  }
}

bool ends_a_month(double seconds) {
  return period_holding(seconds, Period::Month) != period_holding(seconds + Moment::kDay, Period::Month);
}

/// Dates that all fall on one day of the month, or of the year, are known only to that, however they are written.
void find_precision(std::vector<Date>& dates) {
  const std::vector<double> all = sorted_seconds(dates);
  for (const Period period : {Period::Day, Period::Month, Period::Year}) {
    const auto into = [&](double seconds) { return seconds - start_of(period_holding(seconds, period), period); };
    std::set<std::int64_t> periods;
    const bool alike = std::all_of(all.begin(), all.end(), [&](double seconds) {
      periods.insert(period_holding(seconds, period));
      return (period == Period::Month && ends_a_month(seconds) && ends_a_month(all[0])) ||
             std::abs(into(seconds) - into(all[0])) <= (period == Period::Year    ? Moment::kDay
                                                        : period == Period::Month ? 3600
                                                                                  : 0);
    });
    if (!alike || periods.size() < (into(all[0]) == 0 ? 2 : 3)) return;
    for (Date& date : dates) date.precision = std::max(date.precision, period);
  }
}

Period usual_precision(const std::vector<Date>& dates) {
  std::vector<Period> precisions;
  for (const Date& date : dates) {
    if (!std::isnan(date.seconds)) precisions.push_back(date.precision);
  }
  std::sort(precisions.begin(), precisions.end());
  return precisions[precisions.size() / 2];
}

Period choose_period(std::vector<Date>& dates, Period asked, const std::string& source, Monitor& monitor) {
  const Period period = std::max(asked, usual_precision(dates));
  Period vaguest = period;
  for (const Date& date : dates) vaguest = std::isnan(date.seconds) ? vaguest : std::max(vaguest, date.precision);
  if (period != asked) {
    monitor.warning(
        "the dates of {0} are known only to the {1}, so the period is the {1}, and lags and durations count {1}s",
        source, name_of(period));
  }
  if (const std::size_t vague = blank_if(dates, [&](const Date& date) { return date.precision > period; }); vague > 0)
    monitor.warning("{}: left out {} whose {} is not known; {} {} keeps them", source, counted(vague, "event"),
                    name_of(period), kPeriod, name_of(vaguest));
  return period;
}

/// A date that was not known is often written as the start, the middle or the end of its day, month or year.
void warn_of_heaps(const std::vector<double>& all, Period period, Period precision, Monitor& monitor) {
  constexpr double kDay = Moment::kDay;
  struct Heap {
    Period of;
    double after;  ///< It starts so long after the start of that period, or if negative before its end.
    double lasts;
    double share;
    std::string_view name;
  };
  using enum Period;
  const bool has_days = precision <= Day;
  for (const Heap& heap :
       {Heap{Day, 0, 1, 1.0 / 24, "midnight"}, Heap{Month, 0, kDay, 1 / 30.4, "the first of a month"},
        Heap{Month, 14 * kDay, kDay, 1 / 30.4, "the 15th of a month"},
        Heap{Month, -kDay, kDay, 1 / 30.4, "the last of a month"},
        has_days ? Heap{Year, 0, kDay, 1 / 365.0, "the first of January"}
                 : Heap{Year, 0, 31 * kDay, 1 / 12.0, "in January"}}) {
    const auto heaped = std::count_if(all.begin(), all.end(), [&](double seconds) {
      const double into =
          seconds - start_of(period_holding(seconds, heap.of) + (heap.after < 0 ? 1 : 0), heap.of) - heap.after;
      return into >= 0 && into < heap.lasts;
    });
    const auto touched =
        static_cast<double>(period_holding(all.back(), heap.of) - period_holding(all.front(), heap.of) + 1);
    const double usual = std::max(heap.share, touched * heap.lasts / (all.back() - all.front() + heap.lasts)) *
                         static_cast<double>(all.size());
    if (period >= heap.of || static_cast<double>(heaped) < std::max(1.4 * usual, usual + 3 + 3.5 * std::sqrt(usual)))
      continue;
    return monitor.warning(
        "{} of the dates are {}, where {} would be usual; if that was written where the date was not known, it can "
        "fake an outbreak, so leave those out or use {} {}",
        heaped, heap.name, roughly(usual), kPeriod, name_of(heap.of));
  }
}

/// Returns the whole periods that a time touches.
Interval widened(Interval time, Period period) {
  return {std::isfinite(time.from) ? start_of(period_holding(time.from, period), period) : time.from,
          std::isfinite(time.to) ? start_of(period_holding(time.to - 1, period) + 1, period) : time.to};
}

void warn_of_far_dates(const std::vector<double>& all, Monitor& monitor) {
  const std::size_t few = std::max<std::size_t>(all.size() / 100, 1);
  if (all.size() < 20) return;
  const Interval core{all[few], all[all.size() - 1 - few]};
  const double reach = std::max(core.length(), 30 * Moment::kDay);
  const auto is_far = [&](double seconds) { return seconds < core.from - reach || seconds > core.to + reach; };
  if (const auto far = std::count_if(all.begin(), all.end(), is_far); far > 0) {
    monitor.warning("found {} far from all the others, such as {}; if those are slips, leave them out with {} and {}",
                    counted(static_cast<std::size_t>(far), "date"),
                    iso_text(*std::find_if(all.begin(), all.end(), is_far), false), kSince, kUntil);
  }
}

}  // namespace

TimeSettings TimeSettings::from(const Arguments& args) {
  TimeSettings settings{{kTimeField.flag(), args.text(kTimeField)}, static_cast<Period>(args.choice(kPeriod))};
  for (const Option* part : {&kSince, &kUntil}) args.need(*part, kTimeField);
  if (settings.period != Period::Day) args.need(kPeriod, kTimeField);
  if (args.given(kSince)) settings.span.from = covered_by(kSince, args.text(kSince)).from;
  if (args.given(kUntil)) settings.span.to = covered_by(kUntil, args.text(kUntil)).to;
  if (!(settings.span.length() > 0))
    throw UsageError("{} {} is before {} {}; swap them", kUntil, args.text(kUntil), kSince, args.text(kSince));
  return settings;
}

bool Times::is_often_a_guess(std::int32_t index) const {
  const double days =
      (start(index) - start_of(period_holding(start(index), Period::Month), Period::Month)) / Moment::kDay;
  return period == Period::Day && (days == 0 || days == 14 || ends_a_month(start(index)));
}

Times Times::of(std::vector<Date> dates, const TimeSettings& settings, const std::string& source, Monitor& monitor) {
  const std::size_t blank = dates.size() - sorted_seconds(dates).size();
  if (blank == dates.size())
    throw DataError("{} has no date in {}; check {}", source, in_quotes(settings.field.value), settings.field);
  if (blank > 0) monitor.warning("{}: left out {} without a date", source, counted(blank, "event"));
  leave_out_stand_ins(dates, source, monitor);
  find_precision(dates);
  Times times{choose_period(dates, settings.period, source, monitor)};

  const Period precision = usual_precision(dates);
  const Interval span = precision > Period::Hour ? widened(settings.span, precision) : settings.span;
  if (precision > Period::Day && (span.from != settings.span.from || span.to != settings.span.to))
    monitor.warning("{} or {} falls within a {}, and all of that is kept", kSince, kUntil, name_of(precision));
  const std::vector<double> before = sorted_seconds(dates);
  const std::size_t outside =
      blank_if(dates, [&](const Date& date) { return date.seconds < span.from || date.seconds >= span.to; });
  const std::vector<double> all = sorted_seconds(dates);
  if (all.empty())
    throw DataError("the dates of {} run from {} to {}, and none is within {} and {}; widen those", source,
                    iso_text(before.front(), false), iso_text(before.back(), false), kSince, kUntil);
  if (outside > 0)
    monitor.notice("{}: left out {} before {} or after {}", source, counted(outside, "event"), kSince, kUntil);
  warn_of_heaps(all, times.period, precision, monitor);
  warn_of_far_dates(all, monitor);

  times.precision = std::max(precision, std::min(times.period, Period::Day));
  times.known =
      widened({std::isfinite(span.from) ? span.from : all.front(), std::isfinite(span.to) ? span.to : all.back() + 1},
              times.precision);
  times.first = period_holding(times.known.from, times.period);
  times.count = static_cast<std::int32_t>(period_holding(times.known.to - 1, times.period) - times.first + 1);
  for (const Date& date : dates) {
    times.of_row.push_back(std::isnan(date.seconds)
                               ? kNone
                               : static_cast<std::int32_t>(period_holding(date.seconds, times.period) - times.first));
    times.seconds.push_back(date.seconds);
  }
  return times;
}

}  // namespace stipple
