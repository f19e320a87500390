#include "core/io/read/formats/sheet.h"

#include <cmath>
#include <map>

#include "core/io/text/text.h"

namespace stipple {

std::size_t Sheet::fill_merged_cells(const std::function<void(double, double)>& spend) {
  if (merges.empty()) return 0;
  std::sort(merges.begin(), merges.end(), [](const Merge& a, const Merge& b) { return a.first < b.first; });

  // The rows are copied from the top down, while `spans` holds the merge that is open in each column.
  struct Span {
    std::size_t row;  ///< This row holds the value.
    std::size_t last;
  };
  std::map<std::size_t, Span> spans;
  auto next = merges.begin();
  Cells filled;
  std::size_t count = 0;
  for (std::size_t row = 0; row < cells.rows(); ++row) {
    const std::size_t line = cells.line(row);
    std::erase_if(spans, [&](const auto& entry) { return entry.second.last < line; });
    for (; next != merges.end() && next->first <= line; ++next) {
      if (next->first == line && !cells.at(row, next->column).empty()) spans[next->column] = {row, next->last};
    }

    const std::size_t width = std::max(cells.width(row), spans.empty() ? 0 : spans.rbegin()->first + 1);
    spend(static_cast<double>(width - cells.width(row)), 0);
    for (std::size_t column = 0; column < width; ++column) {
      const auto span = spans.find(column);
      const std::size_t from = span != spans.end() ? span->second.row : row;
      if (from != row) spend(0, static_cast<double>(cells.at(from, column).size()));
      count += from != row ? 1 : 0;
      filled.add_cell(cells.at(from, column), cells.is_typed(from, column));
    }
    filled.end_row(line);
  }
  cells = std::move(filled);
  return count;
}

std::string clock_text(double seconds) {
  const long long milliseconds = std::llround(std::min(std::abs(seconds), 1e12) * 1000);
  const long long whole = milliseconds / 1000;
  return fmt::format("{}{:02}:{:02}:{:02}{}", seconds < 0 && milliseconds > 0 ? "-" : "", whole / 3600, whole / 60 % 60,
                     whole % 60, milliseconds % 1000 > 0 ? fmt::format(".{:03}", milliseconds % 1000) : "");
}

std::string duration_text(std::string_view duration) {
  const bool negative = duration.starts_with('-');
  std::string_view rest = duration.substr(negative ? 1 : 0);
  if (!rest.starts_with('P')) return std::string(duration);

  double seconds = 0;
  bool in_time = false;
  for (rest.remove_prefix(1); !rest.empty();) {
    const std::size_t end = rest.find_first_of("YMDTHS");
    if (end == std::string_view::npos) return std::string(duration);
    const char unit = rest[end];
    const auto count = unit == 'T' && end == 0 ? 0 : plain_number(rest.substr(0, end));
    in_time = in_time || unit == 'T';
    // Years and months have no fixed length.
    const double size = unit == 'D'   ? 86400
                        : !in_time    ? 0
                        : unit == 'H' ? 3600
                        : unit == 'M' ? 60
                        : unit == 'S' ? 1
                                      : 0;
    if (!count || *count > kLargest || *count < 0 || (size == 0 && *count != 0)) return std::string(duration);
    seconds += *count * size;
    rest.remove_prefix(end + 1);
  }
  return clock_text(negative ? -seconds : seconds);
}

}  // namespace stipple
