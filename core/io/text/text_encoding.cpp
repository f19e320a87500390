#include "core/io/text/text_encoding.h"

#include <cpl_string.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>

#include "core/io/text/notations.h"
#include "core/io/text/text.h"
#include "geometry/base/error.h"

namespace stipple {
namespace {

// GDAL's own recoding stops at the first zero byte, which rules out UTF-16.
std::string recode(std::string& bytes, const NamedValue& encoding) {
  const std::string& from = encoding.value;
  iconv_t converter = iconv_open("UTF-8", from.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw UsageError("{} {} is unknown; give a name such as CP1250 or SHIFT_JIS", encoding, in_quotes(from));
  }

  std::string text;
  std::array<char, 16384> buffer{};
  char* in = bytes.data();
  for (std::size_t left = bytes.size(); left > 0;) {
    char* out = buffer.data();
    std::size_t room = buffer.size();
    const bool stuck = iconv(converter, &in, &left, &out, &room) == static_cast<std::size_t>(-1) && errno != E2BIG;
    text.append(buffer.data(), out);
    if (stuck) {
      const std::size_t unit = std::min<std::size_t>(left, from.starts_with("UTF-32")   ? 4
                                                           : from.starts_with("UTF-16") ? 2
                                                                                        : 1);
      in += unit;
      left -= unit;
      text += "\ufffd";
    }
  }
  iconv_close(converter);
  return text;
}

/// Recognises UTF-16 or UTF-32 by its byte-order mark, or UTF-16 by the zero bytes that ASCII characters leave. The
/// result is empty for any other encoding.
std::string wide_encoding(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xff\xfe")) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff")) return "UTF-16BE";
  const std::size_t size = std::min<std::size_t>(bytes.size(), 4096);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < size; ++i) zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
  if (zeros[1] > size / 4 && zeros[0] < size / 16 + 1) return "UTF-16LE";
  return zeros[0] > size / 4 && zeros[1] < size / 16 + 1 ? "UTF-16BE" : "";
}

/// Returns whether a NUL byte ends the table, as it does before the footer that some instruments write. In a damaged
/// file it is inside a row, or more rows follow it.
bool ends_table(std::string_view text, std::size_t zero) {
  constexpr std::size_t kMostBytes = 1 << 16;
  constexpr std::string_view kRowEnds("\r\n\0", 3);
  const std::size_t last = text.substr(0, zero).find_last_not_of(kRowEnds);
  const std::size_t next = text.find_first_not_of('\0', zero);
  const bool between_rows = zero > last + 1 || text[next] == '\r' || text[next] == '\n';
  if (last == std::string_view::npos || !between_rows || text.size() - zero > kMostBytes) return false;

  // A later line counts as a row if it has as many separators as the last row. Where that has none, it must have as
  // many words, and a value among them.
  const auto separators = [](std::string_view line) {
    return std::count_if(line.begin(), line.end(),
                         [](char c) { return c == '\t' || c == ',' || c == ';' || c == '|'; });
  };
  const std::size_t start = text.find_last_of(kRowEnds, last) + 1;
  const std::string_view row = text.substr(start, last + 1 - start);
  const std::vector<std::string> rest = split(text.substr(zero), kRowEnds);
  return std::none_of(rest.begin(), rest.end(), [&](const std::string& line) {
    if (separators(row) > 0) return separators(line) == separators(row);
    const std::vector<std::string> words = split(line, " ");
    return words.size() == split(row, " ").size() && std::any_of(words.begin(), words.end(), is_value);
  });
}

}  // namespace

std::string decode_text(std::string bytes, const NamedValue& code_page, const std::string& name, Monitor& monitor) {
  if (const std::string wide = wide_encoding(bytes); !wide.empty()) bytes = recode(bytes, {code_page.name, wide});

  bytes.erase(bytes.find_last_not_of('\0') + 1);
  if (const std::size_t zero = bytes.find('\0'); zero != std::string::npos) {
    const auto count = [&](char c) { return std::count(bytes.data(), bytes.data() + zero, c); };
    const auto row = 1 + std::max(count('\n'), count('\r'));
    if (!ends_table(bytes, zero)) {
      throw DataError(
          "row {} of {} has a NUL byte, so it is damaged or not a text table; remove the byte, or give the file "
          "the extension of its real format",
          row, name);
    }
    monitor.notice("{}: the table ends at a NUL byte in row {}, and the text after it is passed over", name, row);
    bytes.resize(zero);
  }

  if (bytes.starts_with("\ufeff")) bytes.erase(0, 3);
  if (CPLIsUTF8(bytes.data(), static_cast<int>(bytes.size())) != 0) return bytes;
  if (!code_page) {
    monitor.notice("{} is not Unicode and was read as CP1252; if names look wrong, set {}", name, code_page);
  }
  return recode(bytes, {code_page.name, code_page ? code_page.value : "CP1252"});
}

}  // namespace stipple
