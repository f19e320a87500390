#include "core/io/text/notations.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>

#include "core/io/text/number_text.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

constexpr std::size_t kLongest = 60;
constexpr std::string_view kDigits = "0123456789";
constexpr std::string_view kLetters = "abcdefghijklmnopqrstuvwxyz";

/// Takes a short text apart from its start, in lower case.
class Scanner {
 public:
  struct Number {
    double value;
    std::size_t digits;  ///< Its whole part has this many.
    bool whole;
  };

  explicit Scanner(std::string_view text) : text_(replaced(replaced(lower(text), "\u2212", "-"), "\u00a0", " ")) {}

  bool done() const { return at_ == text_.size(); }
  std::string run_of(std::string_view characters) {
    const std::size_t begin = at_;
    at_ = std::min(text_.find_first_not_of(characters, at_), text_.size());
    return text_.substr(begin, at_ - begin);
  }
  bool take(std::initializer_list<std::string_view> marks) {
    const auto* mark = std::find_if(marks.begin(), marks.end(),
                                    [&](std::string_view one) { return text_.compare(at_, one.size(), one) == 0; });
    if (mark != marks.end()) at_ += mark->size();
    return mark != marks.end();
  }

  /// Takes a number that has no sign, and may have a decimal point or comma.
  std::optional<Number> number() {
    const std::string whole = run_of(kDigits);
    const std::string fraction = !whole.empty() && take({".", ","}) ? run_of(kDigits) : "";
    const auto value = whole.empty() ? std::nullopt : plain_number(whole + "." + fraction + "0");
    return value ? std::optional(Number{*value, whole.size(), fraction.empty()}) : std::nullopt;
  }

 private:
  std::string text_;
  std::size_t at_ = 0;
};

/// Takes the hemisphere off either end.
char take_hemisphere(std::string_view& cell) {
  const std::string text = lower(cell);
  const std::size_t first = std::min(text.find_first_not_of(kLetters), text.size());
  if (const char letter = hemisphere_named(text.substr(0, first)); letter != 0) {
    cell = trim(cell.substr(first));
    return letter;
  }
  std::size_t last = text.find_last_not_of(kLetters) + 1;
  // In 40d12m30s the s is for seconds.
  if (text.find('m') < last && last < text.size() && cell[last] == 's' && cell[last - 1] != ' ') ++last;
  const char letter = hemisphere_named(text.substr(last));
  if (letter != 0) cell = trim(cell.substr(0, last));
  return letter;
}

bool take_angle_mark(Scanner& in, int part) {
  if (part == 0) return in.take({"\u00b0", "\u00ba", "\u02da", "deg", "d"});
  if (part == 1) return in.take({"'", "\u2032", "\u2019", "\u00b4", "min", "m"});
  return in.take({"\"", "''", "\u2033", "\u201d", "\u2032\u2032", "\u2019\u2019", "sec", "s"});
}

struct DatePart {
  int value = 0;
  std::size_t digits = 0;  ///< This is 0 for the name of a month.
};

std::optional<DatePart> take_date_part(Scanner& in) {
  static const std::vector<std::string> kMonths =
      split("january february march april may june july august september october november december", " ");
  if (const std::string digits = in.run_of(kDigits); !digits.empty()) {
    in.take({"st", "nd", "rd", "th"});
    return digits.size() <= 4 ? std::optional(DatePart{std::stoi(digits), digits.size()}) : std::nullopt;
  }
  const std::string word = in.run_of(kLetters);
  const auto month = std::find_if(kMonths.begin(), kMonths.end(), [&](auto& name) { return name.starts_with(word); });
  if (word.size() < 3 || month == kMonths.end()) return std::nullopt;
  return DatePart{static_cast<int>(month - kMonths.begin()) + 1, 0};
}

std::optional<double> midnight(DatePart year, DatePart month, DatePart day) {
  if (year.digits != 4 || month.digits > 2 || day.digits > 2 || day.digits == 0) return std::nullopt;
  const std::chrono::year_month_day date = std::chrono::year(year.value) / month.value / day.value;
  if (!date.ok()) return std::nullopt;
  return Moment::kDay * static_cast<double>(std::chrono::sys_days(date).time_since_epoch().count());
}

bool take_date(Scanner& in, Moment& moment) {
  std::array<DatePart, 3> parts;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const auto part = i == 0 || !in.run_of("-/., ").empty() ? take_date_part(in) : std::nullopt;
    if (!part) return false;
    parts[i] = *part;
  }

  const bool year_first = parts[0].digits == 4;
  moment.day_first = year_first ? midnight(parts[0], parts[1], parts[2]) : midnight(parts[2], parts[1], parts[0]);
  moment.month_first = year_first ? moment.day_first : midnight(parts[2], parts[0], parts[1]);
  // A month by name, or a year before it, says nothing of the order in other cells.
  if (parts[0].digits == 0 || parts[1].digits == 0) {
    if (moment.day_first || moment.month_first) moment.day_first = moment.month_first = moment.seconds();
  }
  return moment.day_first || moment.month_first;
}

/// Takes a time zone, and returns the seconds that it is ahead of UTC.
std::optional<double> take_zone(Scanner& in) {
  if (in.take({"z", "utc", "gmt"}) && in.done()) return 0;
  const double sign = in.take({"-"}) ? -1 : in.take({"+"}) ? 1 : 0;
  std::string digits = in.run_of(kDigits);
  if (digits.size() == 1) digits.insert(0, "0");
  if (digits.size() == 2) digits += in.take({":"}) ? in.run_of(kDigits) : "00";
  if (sign == 0 || digits.size() != 4 || digits > "1400" || digits[2] > '5') return std::nullopt;
  return sign * (3600.0 * std::stoi(digits.substr(0, 2)) + 60.0 * std::stoi(digits.substr(2)));
}

std::optional<double> take_time(Scanner& in, Moment& moment) {
  const std::string hour = in.run_of(kDigits);
  const std::string minute = in.take({":"}) ? in.run_of(kDigits) : "";
  const bool has_seconds = in.take({":"});
  const double second = has_seconds ? in.number().value_or(Scanner::Number{61, 2, true}).value : 0;
  if (hour.empty() || hour.size() > 3 || minute.size() != 2 || minute >= "60" || second >= 61) return std::nullopt;
  double seconds = 3600.0 * std::stoi(hour) + 60.0 * std::stoi(minute) + second;
  const bool is_elapsed = !moment.has_date && has_seconds && in.done();
  if ((seconds > Moment::kDay || hour.size() > 2) && !is_elapsed) return std::nullopt;

  in.run_of(" ");
  if (const bool pm = in.take({"pm", "p.m."}); pm || in.take({"am", "a.m."})) {
    if (std::stoi(hour) > 12) return std::nullopt;
    seconds = std::fmod(seconds, Moment::kDay / 2) + (pm ? Moment::kDay / 2 : 0);
    in.run_of(" ");
  }

  moment.has_zone = !in.done();
  const auto zone = moment.has_zone ? take_zone(in) : 0;
  moment.ahead = zone.value_or(0);
  return zone ? std::optional(seconds - *zone) : std::nullopt;
}

}  // namespace

char hemisphere_named(std::string_view word) {
  const std::string key = upper(word);
  for (const std::string_view name : {"NORTH", "SOUTH", "EAST", "WEST"}) {
    if (key == name || key == name.substr(0, 1)) return name[0];
  }
  return 0;
}

std::optional<Angle> read_angle(std::string_view cell) {
  if (cell.size() > kLongest) return std::nullopt;
  Angle angle{.hemisphere = take_hemisphere(cell)};
  Scanner in(cell);
  const bool negative = in.take({"-"});
  if (!negative) in.take({"+"});

  // The parts are degrees, minutes and seconds, and only the last that is written may have a fraction.
  int part = 0;
  for (bool whole = true; part == 0 || !in.done(); ++part) {
    if (part > 0) in.take({":"});
    const auto number = in.number();
    if (!number || !whole || part > 2 || (part > 0 && (number->digits > 2 || number->value > 60))) return std::nullopt;
    angle.degrees += number->value / std::pow(60, part);
    whole = number->whole;
    in.run_of(" ");
    if (take_angle_mark(in, part) && part == 0) angle.has_sign = true;
    in.run_of(" ");
  }

  angle.has_minutes = part > 1;
  if (negative) angle.degrees = -angle.degrees;
  return angle.has_sign || angle.has_minutes || angle.hemisphere != 0 ? std::optional(angle) : std::nullopt;
}

std::optional<Chainage> read_chainage(std::string_view cell) {
  if (cell.size() > kLongest) return std::nullopt;
  Scanner in(cell);
  if (in.take({"km", "kp", "k", "pk", "station", "sta", "ch"})) in.run_of(". ");
  const double sign = in.take({"-"}) ? -1 : 1;
  const auto station = in.number();
  in.run_of(" ");
  if (!station || !station->whole || !in.take({"+"})) return std::nullopt;
  in.run_of(" ");
  const auto rest = in.number();
  if (!rest || !in.done() || rest->digits < 2 || rest->digits > 3) return std::nullopt;
  return Chainage{sign * (station->value * (rest->digits == 2 ? 100 : 1000) + rest->value),
                  static_cast<int>(rest->digits)};
}

std::optional<Moment> read_moment(std::string_view cell) {
  if (cell.size() > kLongest) return std::nullopt;
  Scanner in(cell);
  Moment moment{.day_first = 0, .month_first = 0, .has_date = cell.find(':') > 3};
  if (moment.has_date && !take_date(in, moment)) return std::nullopt;
  moment.has_time = !in.done();
  if (!moment.has_time) return moment;
  if (moment.has_date && in.run_of("t, ").empty()) return std::nullopt;
  const auto seconds = take_time(in, moment);
  if (!seconds || !in.done()) return std::nullopt;
  if (moment.day_first) *moment.day_first += *seconds;
  if (moment.month_first) *moment.month_first += *seconds;
  return moment;
}

double serial_seconds(double days, bool counts_from_1904) {
  using namespace std::chrono;
  // The count from 1900 has a day 60, the 29th of February, which that year did not have.
  const sys_days origin(counts_from_1904 ? year(1904) / 1 / 1 : year(1899) / 12 / (days >= 1 && days < 60 ? 31 : 30));
  return std::round(days * Moment::kDay * 1000) / 1000 +
         Moment::kDay * static_cast<double>(origin.time_since_epoch().count());
}

std::string date_text(double seconds) {
  using namespace std::chrono;
  const sys_time<milliseconds> moment(milliseconds(std::llround(seconds * 1000)));
  const year_month_day date(floor<days>(moment));
  const hh_mm_ss time(moment - floor<days>(moment));
  std::string text = fmt::format("{:04}/{:02}/{:02}", static_cast<int>(date.year()),
                                 static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()));
  if (time.to_duration().count() > 0)
    text += fmt::format(" {:02}:{:02}:{:02}", time.hours().count(), time.minutes().count(), time.seconds().count());
  if (time.subseconds().count() > 0) text += fmt::format(".{:03}", time.subseconds().count());
  return text;
}

std::string_view hex_shape(std::string_view text) {
  if (text.starts_with("\\x") || text.starts_with("0x")) text.remove_prefix(2);
  // It starts with its byte order and its type, which in either order has bytes of zero. Only an empty shape is
  // shorter than a point.
  constexpr std::size_t kPointDigits = 42;
  const bool is_empty = (text.size() == 18 || text.size() == 26) && text.ends_with("00000000");
  if ((text.size() < kPointDigits && !is_empty) || text.size() % 2 != 0) return {};
  const bool starts_so =
      text.starts_with("01") ? text.substr(6, 2) == "00" : text.starts_with("00") && text.substr(4, 2) == "00";
  return starts_so && text.find_first_not_of("0123456789abcdefABCDEF") == std::string_view::npos ? text : "";
}

bool looks_like_wkt(std::string_view text) {
  if (!hex_shape(text).empty()) return true;
  static const std::vector<std::string> kTypes = split(
      "point linestring polygon multipoint multilinestring multipolygon geometrycollection circularstring "
      "compoundcurve curvepolygon multicurve multisurface",
      " ");
  std::string start = lower(trim(text).substr(0, kLongest));
  if (start.starts_with("srid=")) start = std::string(trim(std::string_view(start).substr(start.find(';') + 1)));
  return std::any_of(kTypes.begin(), kTypes.end(), [&](const std::string& type) {
    if (!start.starts_with(type)) return false;
    const std::string_view rest =
        std::string_view(start).substr(std::min(start.find_first_not_of(" zm", type.size()), start.size()));
    return rest.starts_with('(') || rest == "empty";
  });
}

bool is_value(std::string_view cell) {
  if (cell.find_first_of(kDigits) == std::string_view::npos) return looks_like_wkt(cell);
  if (read_number(cell).is_number() || looks_like_wkt(cell) || read_chainage(cell)) return true;
  // N1 and E2 are as likely the names of columns, and a date alone may be a title.
  const auto angle = read_angle(cell);
  return angle ? angle->has_sign || cell.find_first_of(".,") != std::string_view::npos : read_moment(cell).has_value();
}

}  // namespace stipple
