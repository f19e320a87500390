#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "core/io/read/source.h"
#include "core/io/text/cells.h"

namespace stipple {

/// One sheet of a workbook, as its reader found it. Its cells hold what a text table would: a date or a time as text,
/// an error as its name, and a formula without a value as itself, after an equals sign.
struct Sheet {
  /// Cells that are merged down a column, which is counted from 0. The first and last rows have the numbers that the
  /// user sees, and both belong to the merge.
  struct Merge {
    std::size_t column = 0;
    std::size_t first = 0;
    std::size_t last = 0;
  };

  Cells cells;
  std::vector<Merge> merges;
  std::size_t hidden_rows = 0;
  std::size_t bare_formulas = 0;  ///< This many formulas have no stored value.
  bool counts_from_1904 = false;

  /// Gives the value of each merged cell to every row that it spans, and returns how many cells that fills. A row that
  /// has nothing of its own stays empty. Cells merged across a row are titles, and are not repeated. `spend` is told
  /// the cells and the bytes that are added.
  std::size_t fill_merged_cells(const std::function<void(double, double)>& spend);
};

/// Writes a time of day or an elapsed time to the nearest millisecond, as in 06:45:00 and 31:05:00.250.
std::string clock_text(double seconds);

/// Converts a duration in the notation of XML Schema, such as PT8H45M or P1DT2H, to that of clock_text(). Other text is
/// returned as it is.
std::string duration_text(std::string_view duration);

}  // namespace stipple
