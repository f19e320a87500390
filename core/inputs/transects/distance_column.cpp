#include "core/inputs/transects/distance_column.h"

#include <cassert>

#include "core/io/text/number_text.h"
#include "core/io/text/text.h"

namespace stipple {

DistanceColumn::DistanceColumn(const Source& source, std::size_t field, const std::optional<TimeAxis>& axis,
                               bool with_time)
    : source_(source),
      field_(field),
      axis_(axis),
      time_field_(with_time && axis && axis->origin.has_date ? source.find("time") : std::nullopt) {
  assert(field < source.fields.size());
}

std::optional<Moment> DistanceColumn::time_of_day(const Row& row) const {
  if (!time_field_ || time_field_ == field_) return std::nullopt;
  return read_time_of_day(row.text(*time_field_));
}

void DistanceColumn::read(const Row& row) {
  constexpr double kMostDays = 3e6;
  if (const auto number = row.try_number(field_)) {
    if (plain_.empty() && std::abs(*number) > 0) plain_ = row.label_of(field_);
    if (axis_ && axis_->origin.has_date && std::abs(*number) < kMostDays) {
      const auto time = *number == std::floor(*number) ? time_of_day(row) : std::nullopt;
      const double seconds = serial_seconds(*number, source_.counts_from_1904) + (time ? time->seconds() : 0);
      serials_.emplace_back(values_.size(), axis_->distance(seconds));
      timed_serials_ += time ? 1 : 0;
    }
    values_.push_back(*number);
  } else if (const auto chainage = read_chainage(row.text(field_))) {
    if (chainage_.empty()) chainage_ = row.label_of(field_);
    if (const int digits = std::exchange(chainage_digits_, chainage->digits);
        digits != 0 && digits != chainage->digits) {
      throw DataError("{} has {} digits after the plus, and the rows above have {}; write all alike, as in 12+050",
                      row.label_of(field_), chainage->digits, digits);
    }
    values_.push_back(chainage->value);
  } else if (const auto moment = stipple::read_moment(row.text(field_))) {
    read_moment(row, *moment);
  } else if (axis_) {
    throw DataError("{} is not a date or a time; write it as 2020-01-31 14:30, or leave it blank to skip the row",
                    row.label_of(field_));
  } else {
    throw garbled_number(row, field_);
  }
}

void DistanceColumn::read_moment(const Row& row, Moment moment) {
  if (!axis_ || axis_->origin.has_date != moment.has_date) {
    throw DataError("{} is a {}; say when the watch began and ended with {} and {}, as in {}", row.label_of(field_),
                    moment.has_date ? "date" : "time of day", option::kStart, option::kEnd,
                    moment.has_date ? "2020-01-31" : "06:00");
  }

  if (time_field_ && time_field_ != field_ && !moment.has_time && !is_blank(row.text(*time_field_))) {
    const auto time = time_of_day(row);
    if (!time)
      throw DataError("{} is not a time of day; write it as 14:30, or rename the column", row.label_of(*time_field_));
    if (moment.day_first) *moment.day_first += time->seconds();
    if (moment.month_first) *moment.month_first += time->seconds();
    moment.has_zone = time->has_zone;
    ++timed_;
  }

  // Until all rows are read, both readings of a date are kept.
  order_.add(moment, row, field_);
  if (moment.ambiguous()) other_order_.emplace_back(values_.size(), axis_->distance(moment.month_first.value_or(0)));
  values_.push_back(axis_->distance(moment.seconds()));
  zoned_ += moment.has_zone ? 1 : 0;
  ++moments_;
}

void DistanceColumn::settle_numbers(Monitor& monitor) {
  // Where each transect has its own length, a watch is taken to last less than fifty years.
  const double length = std::isnan(axis_->length) ? 50 * 365 : axis_->length;
  const auto is_within = [&](double distance) { return distance >= 0 && distance <= length; };
  const double first_year = std::floor(1970 + axis_->origin.seconds() / Moment::kDay / 365.25) - 1;
  const auto is_year = [&](const auto& serial) {
    return values_[serial.first] >= first_year && values_[serial.first] <= first_year + length / 365 + 3;
  };
  if (moments_ == 0 && serials_.size() > 2 && length > 365 && std::all_of(serials_.begin(), serials_.end(), is_year)) {
    throw DataError("{} is a year, like the rest; give {} and {} as years too, with {} year", plain_, option::kStart,
                    option::kEnd, option::kUnit);
  }

  std::size_t as_days = 0;
  std::size_t as_dates = 0;
  for (const auto& [place, distance] : serials_) {
    as_days += is_within(values_[place]) ? 1 : 0;
    as_dates += is_within(distance) ? 1 : 0;
  }
  // Among dates, every number must be one. Alone, they are dates if that puts more of them inside the watch.
  if (moments_ > 0 ? as_dates > 0 && as_dates == serials_.size()
                   : as_dates > as_days && (2 * as_days < serials_.size() || as_dates == serials_.size())) {
    const double first = values_[serials_[0].first];
    monitor.notice("in {}, {} taken as a spreadsheet's dates, by which {} is {}", source_.name,
                   serials_.size() > 1 ? counted(serials_.size(), "number") + " are" : "1 number is", first,
                   replaced(date_text(serial_seconds(first, source_.counts_from_1904)), "/", "-"));
    for (const auto& [place, distance] : serials_) values_[place] = distance;
    timed_ += timed_serials_;
    plain_.clear();
  } else if (moments_ > 0 && !plain_.empty()) {
    throw DataError("{} is a plain number among dates; write it as a date, or leave it blank to skip the row", plain_);
  } else if (moments_ == 0) {
    const bool below_one = std::none_of(values_.begin(), values_.end(), [](double value) { return value >= 1; });
    const bool may_be_days = !axis_->origin.has_date && below_one && length > 2 && !plain_.empty();
    monitor.say(may_be_days ? Tone::Warning : Tone::Notice,
                fmt::format("the numbers of {} are taken as {}s from the start{}", source_.name, axis_->unit().name,
                            may_be_days ? "; all are below 1, so if they are a spreadsheet's fractions of a day, give "
                                          "them the format of a time"
                                        : ""));
  }
}

std::vector<double> DistanceColumn::distances(Monitor& monitor) {
  if (order_.has_month_first(source_.name, monitor)) {
    for (const auto& [place, value] : other_order_) values_[place] = value;
  }

  if (axis_) settle_numbers(monitor);
  if (timed_ > 0 && time_field_)
    monitor.notice("{} of {} have their time of day from {}", counted(timed_, "date"), source_.name,
                   in_quotes(source_.fields[*time_field_]));
  if (axis_ && zoned_ != (axis_->origin.has_zone ? moments_ : 0))
    monitor.warning("of the start and the times of {}, only some have a time zone; the others are taken as UTC",
                    source_.name);

  if (const auto named = source_.field_unit(field_); named && named->is_long() && !chainage_.empty()) {
    if (!plain_.empty() || chainage_digits_ != 3 || named->metres != 1000) {
      throw DataError(
          "{} is a chainage, which leaves open what is in {}; write the whole column as plain numbers, or as "
          "kilometres+metres",
          chainage_, named->name);
    }
    for (double& value : values_) value /= named->metres;
  }
  return std::move(values_);
}

}  // namespace stipple
