#include "core/io/text/number_text.h"

#include <algorithm>
#include <array>
#include <string>

#include "core/io/text/text.h"

namespace stipple {
namespace {

constexpr std::size_t kLongestNumber = 400;

/// Undoes what spreadsheets do to keep a number as text, and typographic signs.
std::string tidied(std::string_view cell) {
  if (cell.size() > 3 && cell.starts_with("=\"") && cell.ends_with('"')) cell = cell.substr(2, cell.size() - 3);
  if (cell.starts_with('\'')) cell.remove_prefix(1);
  std::string text = replaced(std::string(cell), "\u2212", "-");
  for (const std::string_view gap : {"\u00a0", "\u202f", "\u2009", "\u2019", "'"}) text = replaced(text, gap, " ");
  return text;
}

std::optional<double> read_with(const std::string& text, char decimal, char grouping) {
  const std::size_t sign = text.starts_with('-') || text.starts_with('+') ? 1 : 0;
  const std::size_t end = std::min(text.find_first_of(std::string{decimal, 'e', 'E'}), text.size());
  std::string plain = text.substr(0, sign);
  const std::string_view whole = std::string_view(text).substr(sign, end - sign);

  // A grouped number starts with one to three digits, not with 0, and then has the same mark before every three more.
  const std::size_t first_gap = whole.find_first_of(std::string{grouping, ' '});
  if (first_gap == std::string_view::npos) {
    plain += whole;
  } else {
    if (first_gap == 0 || first_gap > 3 || whole[0] == '0' || (whole.size() - first_gap) % 4 != 0) return std::nullopt;
    for (std::size_t i = 0; i < whole.size(); ++i) {
      const bool gap = i >= first_gap && (i - first_gap) % 4 == 0;
      if (gap ? whole[i] != whole[first_gap] : whole[i] < '0' || whole[i] > '9') return std::nullopt;
      if (!gap) plain += whole[i];
    }
  }

  if (text.find(grouping, end) != std::string::npos) return std::nullopt;
  plain += text.substr(end);
  std::replace(plain.begin(), plain.end(), decimal, '.');
  return plain_number(plain);
}

}  // namespace

NumberReading read_number(std::string_view cell) {
  if (const std::optional<double> value = plain_number(cell)) {
    const std::size_t point = cell.find('.');
    if (point == std::string_view::npos) return {value, value};
    if (point + 4 != cell.size() || point > 4) return {value, std::nullopt};
  }
  if (cell.size() > kLongestNumber) return {};
  const std::string text = tidied(cell);
  return {read_with(text, '.', ','), read_with(text, ',', '.')};
}

bool is_blank(std::string_view cell) {
  static constexpr std::array<std::string_view, 18> kWords{"",    "na",   "n/a",  "n.a.", "#n/a",    "<na>",
                                                           "nan", "-nan", "null", "none", "nil",     "-",
                                                           "--",  ".",    "?",    "\\n",  "missing", "\u2013"};
  return cell.size() < 8 && std::find(kWords.begin(), kWords.end(), lower(cell)) != kWords.end();
}

bool is_code(std::string_view cell) {
  if (cell.size() < 2 || cell.find_first_not_of("0123456789E", cell[0] == '+' ? 1 : 0) != std::string_view::npos)
    return false;
  return cell[0] == '0' || cell.find('E') != std::string_view::npos || cell.size() > (cell[0] == '+' ? 6 : 15);
}

void SeparatorEvidence::add(std::string_view cell, char separator) {
  if (cell.find(separator) == std::string_view::npos) return;
  const NumberReading reading = read_number(cell);
  if (reading.point.has_value() == reading.comma.has_value()) return;
  (reading.point.has_value() == (separator == '.') ? as_decimal : as_grouping) = true;
}

}  // namespace stipple
