#pragma once

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "geometry/base/monitor.h"

namespace stipple {

/// Rows of trimmed text cells, from a text file or a spreadsheet. Empty rows are left out. Rows and columns are counted
/// from 0, and a row that is asked for must be less than rows().
class Cells {
 public:
  static constexpr std::size_t kMostColumns = 100'000;

  /// Splits delimited text. As the delimiter, a space means any run of spaces and tabs, and '\n' means one column.
  ///
  /// Quotes follow RFC 4180, but one that cannot be meant so, such as an inch or ditto mark, is a plain character.
  /// Throws DataError for a row of more than kMostColumns.
  static Cells split(std::string_view text, char delimiter, const Monitor& monitor);

  /// Splits the first `rows` rows in the same way. It drops the cells past kMostColumns instead of throwing.
  static Cells sample(std::string_view text, char delimiter, std::size_t rows);

  /// Adds a cell to the row being built. It is `typed` if a spreadsheet holds it as a number or a date, and not as
  /// text. Throws DataError if the table would hold over 4 GB of text.
  void add_cell(std::string_view cell, bool typed = false);

  /// Ends the row being built, or drops it if all its cells are empty. `line` is the row's number as the user sees it.
  void end_row(std::size_t line);

  /// Makes all rows as wide as the widest, as they are in a spreadsheet.
  void pad();

  std::size_t rows() const { return lines_.size(); }
  std::size_t line(std::size_t row) const { return lines_[row]; }
  std::size_t width(std::size_t row) const { return std::max(stored_width(row), padded_width_); }

  /// Returns the width of the row without the empty cells at its end.
  std::size_t filled_width(std::size_t row) const;

  /// Returns the text of a cell, which is empty beyond the row's end.
  std::string_view at(std::size_t row, std::size_t column) const {
    if (column >= stored_width(row)) return {};
    const std::size_t cell = row_starts_[row] + column;
    return std::string_view(text_).substr(cell_starts_[cell], cell_starts_[cell + 1] - cell_starts_[cell]);
  }

  bool is_typed(std::size_t row, std::size_t column) const {
    return row_starts_[row] + column < typed_.size() && column < stored_width(row) && typed_[row_starts_[row] + column];
  }

 private:
  std::size_t stored_width(std::size_t row) const {
    assert(row < rows());
    return row_starts_[row + 1] - row_starts_[row];
  }

  std::string text_;
  std::vector<std::uint32_t> cell_starts_{0};
  std::vector<std::size_t> row_starts_{0};
  std::vector<std::uint32_t> lines_;
  std::vector<bool> typed_;  ///< This has an entry for each cell up to the last that is typed.
  std::size_t padded_width_ = 0;
};

/// Returns whether a line, or its first cell, starts with # or // as comments do. A spreadsheet's errors, such as #N/A,
/// are no comments.
bool is_comment(std::string_view text);

}  // namespace stipple
