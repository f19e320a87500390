#include "core/io/text/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>
#include <charconv>
#include <cmath>
#include <numeric>
#include <utility>

namespace stipple {
namespace {

std::string shifted_case(std::string_view text, char first, int shift) {
  std::string out(text);
  for (char& c : out) {
    if (c >= first && c < first + 26) c = static_cast<char>(c + shift);
  }
  return out;
}

/// Returns the Levenshtein distance. After each letter of `a`, row[j] is the distance from what has been read of `a` to
/// the first j letters of `b`.
std::size_t edits(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t best = std::min({row[j] + 1, row[j - 1] + 1, diagonal + (letter == b[j - 1] ? 0 : 1)});
      diagonal = std::exchange(row[j], best);
    }
  }
  return row.back();
}

}  // namespace

std::string_view trim(std::string_view text) {
  const auto plain = [](char c) { return c > ' ' && c < 0x7f; };
  for (std::size_t before = 0; before != text.size();) {
    if (text.empty() || (plain(text.front()) && plain(text.back()))) break;
    before = text.size();
    for (const std::string_view space :
         {" ", "\t", "\r", "\n", "\x1a", "\u00a0", "\u202f", "\u3000", "\u200b", "\ufeff"}) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::string lower(std::string_view text) { return shifted_case(text, 'A', 'a' - 'A'); }
std::string upper(std::string_view text) { return shifted_case(text, 'a', 'A' - 'a'); }

bool is_listed(std::string_view word, std::string_view list) {
  for (std::size_t start = 0, end = 0; start < list.size(); start = end + 1) {
    end = std::min(list.find(' ', start), list.size());
    if (end > start && list.substr(start, end - start) == word) return true;
  }
  return false;
}

std::vector<std::string> split(std::string_view text, std::string_view separators) {
  std::vector<std::string> parts;
  for (std::size_t begin = 0; begin < text.size();) {
    const std::size_t end = std::min(text.find_first_of(separators, begin), text.size());
    if (const std::string_view part = trim(text.substr(begin, end - begin)); !part.empty()) parts.emplace_back(part);
    begin = end + 1;
  }
  return parts;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (std::size_t i = 0; i < parts.size(); ++i) text.append(i > 0 ? separator : "").append(parts[i]);
  return text;
}

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  assert(!from.empty());
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

std::string without_password(std::string_view text) {
  std::string out(text);
  for (const std::string_view key : {"password=", "pwd="}) {
    for (std::size_t at = lower(out).find(key); at != std::string::npos; at = lower(out).find(key, at)) {
      at += key.size();
      const std::size_t quote = out.find_first_not_of('\\', at);
      const bool enclosed = quote < out.size() && out[quote] == '\'';
      const std::size_t end = std::min(enclosed ? out.find('\'', quote + 1) : out.find_first_of(" ,;'", at),
                                       out.size() - (enclosed ? 1 : 0));
      out.replace(at, end + (enclosed ? 1 : 0) - at, "***");
    }
  }

  if (const std::size_t scheme = out.find("://"); scheme != std::string::npos) {
    const std::size_t colon = out.find(':', scheme + 3);
    const std::size_t at = out.find_first_of("@/ ", scheme + 3);
    if (colon < at && at < out.size() && out[at] == '@') out.replace(colon + 1, at - colon - 1, "***");
  }
  return out;
}

std::string sql_text(const std::string& text) { return "'" + replaced(text, "'", "''") + "'"; }
std::string sql_name(const std::string& name) { return '"' + replaced(name, "\"", "\"\"") + '"'; }

std::string in_quotes(std::string_view text) {
  constexpr std::size_t kMost = 200;
  std::string out = without_password(text.substr(0, 2 * kMost));
  if (out.size() > kMost) {
    std::size_t end = kMost;
    while (end > 0 && (out[end] & 0xc0) == 0x80) --end;
    out = out.substr(0, end) + "...";
  }
  std::replace_if(
      out.begin(), out.end(), [](char c) { return static_cast<unsigned char>(c) < ' '; }, ' ');
  return "'" + out + "'";
}

std::string listed(const std::vector<std::string>& names) {
  constexpr std::size_t kMost = 20;
  std::vector<std::string> shown;
  for (std::size_t i = 0; i < std::min(names.size(), kMost); ++i) shown.push_back(in_quotes(names[i]));
  if (names.size() > kMost) shown.push_back(fmt::format("and {} more", names.size() - kMost));
  return names.empty() ? "none" : join(shown, ", ");
}

std::string nearest_name(std::string_view wanted, const std::vector<std::string>& names) {
  const std::string key = lower(wanted.substr(0, 100));
  const auto best = std::min_element(names.begin(), names.end(), [&](const std::string& a, const std::string& b) {
    return edits(key, lower(a)) < edits(key, lower(b));
  });
  return best == names.end() ? "" : *best;
}

std::optional<double> plain_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) return std::nullopt;
  return value;
}

}  // namespace stipple
