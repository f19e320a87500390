#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "core/io/text/cells.h"

namespace stipple {

/// Where the header and the data are among rows of cells.
struct TableLayout {
  std::vector<std::string> names;     ///< A column that has no name is called field_1, field_2 and so on.
  std::optional<std::size_t> header;  ///< This row has the names, if any row does.
  std::optional<std::size_t> units;   ///< This row has the units, if any row does.
  std::size_t first_row = 0;          ///< The data starts in this row.
  std::size_t matches = 0;            ///< The header has this many of the expected names.

  /// Finds the layout from the first 200 rows. `expected` holds the keys of the columns that the caller looks for,
  /// which tell a header from a title.
  static TableLayout of(const Cells& cells, const std::vector<std::string>& expected);
};

/// Returns whether the first cell of the row that is not empty is a word such as Total or Mean.
bool is_total(const Cells& cells, std::size_t row);

struct DelimitedText {
  Cells cells;
  char delimiter = 0;  ///< This is 0 for the cells of a spreadsheet.
};

/// Splits text at the delimiter that a sep= line names, or else at the one that makes the best table of it. `expected`
/// is as for TableLayout::of(). Throws DataError if the table is over a limit of Cells.
DelimitedText split_table(std::string text, const std::vector<std::string>& expected, const Monitor& monitor);

}  // namespace stipple
