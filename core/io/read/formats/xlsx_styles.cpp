#include "core/io/read/formats/xlsx_styles.h"

#include <cmath>

#include "core/io/text/notations.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

using Shown = XlsxStyles::Shown;

/// Returns how a format shows numbers if a file names it by its id alone. The East Asian and Thai ones are included.
Shown built_in(std::size_t id) {
  const auto within = [&](std::size_t from, std::size_t to) { return id >= from && id <= to; };
  if (id == 46 || id == 79) return Shown::Elapsed;
  if (within(18, 21) || within(32, 35) || within(45, 47) || within(55, 56) || within(75, 76) || within(78, 80))
    return Shown::Clock;
  return within(14, 22) || within(27, 36) || within(50, 58) || within(71, 81) ? Shown::Date : Shown::Number;
}

/// Returns how a format code shows numbers, to judge by its first section, which is that for positive numbers. Quoted
/// text, brackets and escaped characters are skipped, and the letters of dates and times that are left decide.
Shown shown_by(const std::string& format_code) {
  const std::string code = replaced(replaced(lower(format_code), "am/pm", ""), "general", "#");
  std::string letters;
  for (std::size_t i = 0; i < code.size() && code[i] != ';'; ++i) {
    if (code[i] == '#' || code[i] == '?' || (code[i] == '0' && letters.empty())) return Shown::Number;
    if (code[i] == '"' || code[i] == '[') {
      const std::size_t end = std::min(code.find(code[i] == '"' ? '"' : ']', i + 1), code.size());
      if (code[i] == '[' && end > i + 1 && code.find_first_not_of("hms", i + 1) == end) return Shown::Elapsed;
      i = end;
    } else if (code[i] == '\\' || code[i] == '_' || code[i] == '*') {
      ++i;
    } else if (std::string_view("dmyhs").find(code[i]) != std::string_view::npos) {
      letters += code[i];
    }
  }

  const auto has = [&](const char* any) { return letters.find_first_of(any) != std::string::npos; };
  // An m stands for minutes beside hours or seconds, and otherwise for the month.
  return letters.empty() ? Shown::Number : has("hs") && !has("dy") ? Shown::Clock : Shown::Date;
}

}  // namespace

void XlsxStyles::read(const Workbook& book, const std::string& part) {
  std::map<std::size_t, Shown> declared;
  bool of_cells = false;
  book.read(part, {[&](const Element& e) {
                     const std::size_t id = e.count("numFmtId", 0);
                     if (e.name == "numFmt") declared[id] = shown_by(std::string(e["formatCode"]));
                     if (e.name == "xf" && of_cells)
                       shown_.push_back(declared.contains(id) ? declared[id] : built_in(id));
                     of_cells = of_cells || e.name == "cellXfs";
                   },
                   [&](std::string_view name) { of_cells = of_cells && name != "cellXfs"; }});
}

std::string XlsxStyles::text_of(std::string stored, std::size_t style, bool counts_from_1904) const {
  constexpr double kMostDays = 3e6;
  constexpr double kLongestWatch = 41;
  constexpr std::size_t kExactDigits = 15;

  const Shown shown = style < shown_.size() ? shown_[style] : Shown::Number;
  if (shown == Shown::Number && stored.size() <= kExactDigits) return stored;
  const auto days = plain_number(trim(stored));
  if (!days) return stored;

  // Excel stores 1.1 as 1.1000000000000001, which would not do as a name.
  if (shown == Shown::Number || std::abs(*days) > kMostDays)
    return stored.find('.') != std::string::npos ? fmt::format("{}", *days) : stored;

  // A clock that shows a number of a few days has run past midnight; with more it shows a part of a date.
  const bool is_time = shown == Shown::Elapsed || (shown == Shown::Clock && std::abs(*days) < kLongestWatch) ||
                       (*days >= 0 && *days < 1 && !counts_from_1904);
  return is_time ? clock_text(*days * Moment::kDay) : date_text(serial_seconds(*days, counts_from_1904));
}

}  // namespace stipple
