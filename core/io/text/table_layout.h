#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "core/io/text/cells.h"

namespace stipple {

/// Where the header and the data are among rows of cells.
struct TableLayout {
  std::vector<std::string> names;  ///< field_1, field_2 … where there is no header.
  std::optional<std::size_t> header;
  std::optional<std::size_t> units;
  std::size_t first_row = 0;  ///< Of data.
  std::size_t matches = 0;    ///< How many of the expected names are in the header.

  /// `expected` holds the keys of the columns that the caller looks for, which tell a header from a title.
  static TableLayout of(const Cells& cells, const std::vector<std::string>& expected);
};

/// Whether the row starts with a word such as Total or Mean.
bool is_total(const Cells& cells, std::size_t row);

struct DelimitedText {
  Cells cells;
  char delimiter = 0;
};

/// Splits text at the delimiter that a sep= line names, or else at the one that makes the best table of it.
DelimitedText split_table(std::string text, const std::vector<std::string>& expected, const Monitor& monitor);

}  // namespace stipple
