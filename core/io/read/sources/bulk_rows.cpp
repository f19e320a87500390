#include "core/io/read/sources/bulk_rows.h"

#include <cpl_string.h>
#include <cpl_vsi.h>

#include <atomic>
#include <cassert>

#include "core/io/read/files.h"
#include "core/io/text/number_text.h"
#include "core/io/text/table_layout.h"
#include "core/io/text/text.h"
#include "geometry/base/parallel.h"

namespace stipple {
namespace {

bool read_coordinate(std::string_view cell, double& value) {
  std::optional<double> number = plain_number(cell);
  if (!number) number = coordinate_in(trim(cell));
  value = number.value_or(kNull);
  return number.has_value();
}

bool read_plain_row(std::string_view line, const RowLayout& layout, bool has_quotes, Vec2& p) {
  std::size_t column = 0;
  for (std::size_t begin = 0; begin <= line.size(); ++column) {
    const bool quoted = has_quotes && line.substr(begin).starts_with('"');
    const std::size_t closing = quoted ? line.find('"', begin + 1) : begin;
    if (closing == std::string_view::npos) return false;
    const std::size_t end = std::min(line.find(layout.delimiter, closing), line.size());
    const std::string_view cell =
        quoted ? line.substr(begin + 1, closing - begin - 1) : line.substr(begin, end - begin);
    if (quoted ? end != closing + 1 : has_quotes && cell.find('"') != std::string_view::npos) return false;
    if (column == 0 && !cell.empty() && (cell[0] < '0' || cell[0] > 'z') && is_comment(cell)) return false;
    if (column == layout.x && !read_coordinate(cell, p.x)) return false;
    if (column == layout.y && !read_coordinate(cell, p.y)) return false;
    begin = end + 1;
  }
  // A row of empty cells is no row at all.
  return column == layout.width && (!std::isnan(p.x) || std::any_of(line.begin(), line.end(), [](char c) {
           return c >= '0' && c <= 'z' && c != ';';
         }));
}

/// Appends the point in each line of `text`, which must be whole lines. Returns false if any is not plain.
bool read_plain_rows(std::string_view text, const RowLayout& layout, Path& points) {
  const bool is_ascii =
      std::count_if(text.begin(), text.end(), [](char c) { return static_cast<signed char>(c) <= 0; }) == 0;
  if (!is_ascii &&
      (text.find('\0') != std::string_view::npos || CPLIsUTF8(text.data(), static_cast<int>(text.size())) == 0))
    return false;

  const bool has_quotes = text.find('"') != std::string_view::npos;
  const bool has_returns = text.find('\r') != std::string_view::npos;
  while (!text.empty()) {
    std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    if (line.ends_with('\r')) line.remove_suffix(1);
    if (has_returns && line.find('\r') != std::string_view::npos) return false;
    if (!line.empty() && !read_plain_row(line, layout, has_quotes, points.emplace_back())) return false;
  }
  return true;
}

}  // namespace

std::optional<double> coordinate_in(std::string_view cell) { return is_blank(cell) ? kNull : plain_number(cell); }

bool add_bulk_rows(const TableRest& rest, const RowLayout& layout, std::vector<Vec2>& points, Monitor& monitor) {
  assert(layout.x < layout.width && layout.y < layout.width);
  constexpr std::size_t kPiece = 1 << 17;
  constexpr std::size_t kPieces = 16;
  constexpr std::size_t kLongestRow = 1 << 15;

  const auto size = static_cast<std::size_t>(size_of(rest.path));
  const std::unique_ptr<VSILFILE, decltype(&VSIFCloseL)> file(VSIFOpenL(rest.path.c_str(), "rb"), VSIFCloseL);
  std::string block(kPiece * kPieces, 0);
  std::vector<Path> parts(kPieces);
  std::string last_line;
  Progress progress(monitor, "reading", size - rest.offset);
  for (std::size_t at = rest.offset; at < size;) {
    const std::size_t wanted = std::min(block.size(), size - at);
    if (!file || VSIFSeekL(file.get(), at, SEEK_SET) != 0 || VSIFReadL(block.data(), 1, wanted, file.get()) != wanted)
      return false;
    std::string_view text(block.data(), wanted);
    if (at + wanted < size) text = text.substr(0, text.rfind('\n') + 1);
    if (text.size() + kLongestRow < wanted) return false;

    // Each piece of the block starts at a line of its own, so that the pieces can be read at once and joined in order.
    const auto start_of = [&](std::size_t piece) {
      return piece == 0 ? 0 : std::min(text.find('\n', piece * kPiece), text.size() - 1) + 1;
    };
    std::atomic<bool> plain = true;
    parallel_for(kPieces, [&](std::size_t piece) {
      parts[piece].clear();
      if (!read_plain_rows(text.substr(start_of(piece), start_of(piece + 1) - start_of(piece)), layout, parts[piece]))
        plain = false;
    });
    if (!plain) return false;

    if (at == rest.offset) points.reserve(points.size() + (parts[0].size() + 1) * (size / kPiece + 1) * 21 / 20);
    for (const Path& part : parts) points.insert(points.end(), part.begin(), part.end());
    if (const std::size_t end = text.find_last_not_of("\r\n"); end != std::string_view::npos)
      last_line = text.substr(text.rfind('\n', end) + 1);
    at += text.size();
    progress.advance(text.size());
  }

  const Cells last = Cells::sample(last_line, layout.delimiter, 1);
  return last.rows() == 1 && !is_total(last, 0);
}

}  // namespace stipple
