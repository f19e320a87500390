#include "core/io/text/table_layout.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "core/io/text/column_names.h"
#include "core/io/text/notations.h"
#include "core/io/text/number_text.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

constexpr std::size_t kSampleRows = 200;
constexpr std::size_t kMostHeaderRows = 6;

struct RowTraits {
  std::size_t matches = 0;
  std::size_t numbers = 0;
  std::size_t filled = 0;
  std::size_t units = 0;
  bool comment = false;
};

bool is_expected(std::string_view name, const std::vector<std::string>& expected) {
  const auto has = [&](const std::string& key) {
    return std::find(expected.begin(), expected.end(), key) != expected.end();
  };
  return name.size() < 200 && (has(name_key(name)) || has(bare_key(name)));
}

RowTraits traits_of(const Cells& cells, std::size_t row, const std::vector<std::string>& expected) {
  RowTraits traits{.comment = is_comment(cells.at(row, 0))};
  std::set<std::string_view> matched;
  for (std::size_t column = 0; column < cells.width(row); ++column) {
    const std::string_view cell = cells.at(row, column);
    if (is_blank(cell)) continue;
    ++traits.filled;
    if (is_value(cell)) {
      ++traits.numbers;
    } else if (is_expected(cell, expected)) {
      matched.insert(cell);
    } else if (cell.size() < 40 && is_unit_cell(cell)) {
      ++traits.units;
    }
  }

  // A lone letter among numbers is more likely a compass point than the name of a column.
  const bool stray = traits.numbers > 0 && matched.size() == 1 && matched.begin()->size() == 1;
  traits.matches = stray ? 0 : matched.size();
  return traits;
}

bool is_figure(std::string_view cell) { return !is_blank(cell) && cell.find_first_of("0123456789+-") == 0; }

/// Returns whether the row has something like a number in a column that will be read.
bool has_figure(const Cells& cells, std::size_t row, const std::vector<std::string>& names,
                const std::vector<std::string>& expected) {
  for (std::size_t column = 0; column < names.size(); ++column) {
    if (is_figure(cells.at(row, column)) && is_expected(names[column], expected)) return true;
  }
  return false;
}

/// Returns whether the row has a unit above a column of values, where it cannot be data.
bool holds_units(const Cells& cells, std::size_t row, std::size_t columns) {
  const auto above_values = [&](std::size_t column) {
    std::size_t below = row + 1;
    while (below < std::min(cells.rows(), kSampleRows) && is_blank(cells.at(below, column))) ++below;
    return below < cells.rows() && is_value(cells.at(below, column));
  };
  for (std::size_t column = 0; column < columns; ++column) {
    const std::string_view cell = cells.at(row, column);
    if (!is_figure(cell) && !cell.empty() && is_unit_cell(cell) && above_values(column)) return true;
  }
  return false;
}

/// Returns the most common width among the rows from `first` that hold numbers. It comes with the share of all the
/// sampled rows, apart from comments, that hold numbers and have that width.
std::pair<std::size_t, double> usual_width(const Cells& cells, std::size_t first) {
  std::map<std::size_t, double> counts;
  double rows = 0;
  for (std::size_t row = first; row < std::min(cells.rows(), first + kSampleRows); ++row) {
    if (is_comment(cells.at(row, 0))) continue;
    ++rows;
    bool numeric = false;
    for (std::size_t column = 0; column < cells.width(row) && !numeric; ++column)
      numeric = is_value(cells.at(row, column));
    if (numeric) ++counts[cells.width(row)];
  }
  const auto best =
      std::max_element(counts.begin(), counts.end(), [](auto& a, auto& b) { return a.second < b.second; });
  return best == counts.end() ? std::pair<std::size_t, double>(0, 0) : std::pair(best->first, best->second / rows);
}

}  // namespace

TableLayout TableLayout::of(const Cells& cells, const std::vector<std::string>& expected) {
  std::vector<RowTraits> rows;
  for (std::size_t row = 0; row < std::min(cells.rows(), kSampleRows); ++row)
    rows.push_back(traits_of(cells, row, expected));
  const std::size_t width = usual_width(cells, 0).first;
  const auto is_data = [&](std::size_t row) {
    return !rows[row].comment && rows[row].numbers > 0 && rows[row].matches == 0 && cells.width(row) >= width;
  };

  // The header has the most expected names. Failing any, it is the fullest row of words before the data.
  TableLayout layout;
  const auto merit = [&](std::size_t row) {
    return std::tuple(rows[row].matches, !rows[row].comment, rows[row].numbers == 0,
                      rows[row].filled - rows[row].units);
  };
  const bool wants_numbers = std::any_of(expected.begin(), expected.end(), [](const std::string& key) {
    return key.starts_with("field") && plain_number(std::string_view(key).substr(5));
  });
  bool in_data = false;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    in_data = in_data || is_data(row);
    // A remark may well mention x and y, but only a header has a word for each column.
    const std::size_t marks = rows[row].comment && name_key(cells.at(row, 0)).empty() ? 1 : 0;
    const bool fits = width == 0 || cells.filled_width(row) == width + marks || cells.width(row) == width;
    const bool words = !in_data && !rows[row].comment && (wants_numbers ? fits : 2 * cells.width(row) > width);
    const bool named = rows[row].matches > 0 && (!rows[row].comment || (!in_data && fits));
    if ((words || named) && (!layout.header || merit(row) > merit(*layout.header))) layout.header = row;
  }

  if (layout.header) {
    const std::size_t row = *layout.header;
    layout.matches = rows[row].matches;
    for (std::size_t column = 0; column < cells.filled_width(row); ++column)
      layout.names.emplace_back(cells.at(row, column));
    if (rows[row].comment && layout.names.size() == width + 1 && name_key(layout.names[0]).empty()) {
      layout.names.erase(layout.names.begin());
    } else if (rows[row].comment && !name_key(layout.names[0]).empty()) {
      layout.names[0] = trim(std::string_view(layout.names[0]).substr(layout.names[0].find_first_not_of("#/")));
    }
    layout.first_row = row + 1;

    // Below the header there may be rows with other names for the columns, and one with their units.
    for (std::size_t next = row + 1; next < std::min(rows.size(), row + kMostHeaderRows); ++next) {
      if (rows[next].comment || rows[next].numbers > 0 || has_figure(cells, next, layout.names, expected)) break;
      const bool units = !layout.units && holds_units(cells, next, layout.names.size());
      if (units) layout.units = next;
      if (units || rows[next].matches > 1 || (rows[next].matches == 1 && rows[next].filled == 1))
        layout.first_row = next + 1;
    }
    layout.names.resize(std::max(layout.names.size(), rows[row].comment ? 0 : cells.width(row)));
  } else {
    while (layout.first_row < rows.size() && !is_data(layout.first_row)) ++layout.first_row;
    layout.names.resize(width);
  }

  for (std::size_t column = 0; column < layout.names.size(); ++column) {
    if (layout.names[column].empty()) layout.names[column] = fmt::format("field_{}", column + 1);
  }
  return layout;
}

bool is_total(const Cells& cells, std::size_t row) {
  std::size_t column = 0;
  while (cells.at(row, column).empty()) ++column;
  return is_listed(name_key(cells.at(row, column)),
                   "total totals grandtotal sum mean average median minimum maximum stdev summe gesamt");
}

DelimitedText split_table(std::string text, const std::vector<std::string>& expected, const Monitor& monitor) {
  const std::size_t mark = text.starts_with('"') ? 1 : 0;
  if (lower(text.substr(mark, 4)) == "sep=" && text.size() > mark + 4) {
    const char delimiter = text.substr(mark + 4, 2) == "\\t" ? '\t' : text[mark + 4];
    text.erase(0, text.find_first_of("\r\n"));
    return {Cells::split(text, delimiter == '\r' ? '\n' : delimiter, monitor), delimiter};
  }

  // Each delimiter is tried on the first rows. A table is even if most of its rows fit its header. The best is even and
  // has expected names, or else is even and has a header, or else has the most expected names. A tie goes to the
  // earlier delimiter, so spaces come last.
  char best = ',';
  std::tuple<bool, bool, std::size_t, bool, bool> best_merit;
  for (const char delimiter : {'\t', ';', ',', '|', '\n', ' '}) {
    const Cells sample = Cells::sample(text, delimiter, kSampleRows);
    const TableLayout layout = TableLayout::of(sample, expected);
    const auto [width, share] = usual_width(sample, layout.first_row);
    if (layout.names.size() < 2 && delimiter != '\n') continue;
    // Rows may leave off their last cells, except between spaces.
    const bool even =
        share > 0.5 && (width == layout.names.size() || (delimiter != ' ' && width > 1 && width < layout.names.size()));
    const std::tuple merit(even && layout.matches > 0, even && layout.header, layout.matches, even,
                           layout.header.has_value());
    if (merit > best_merit) {
      best_merit = merit;
      best = delimiter;
    }
  }
  return {Cells::split(text, best, monitor), best};
}

}  // namespace stipple
