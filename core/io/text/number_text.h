#pragma once

#include <optional>
#include <string_view>

namespace stipple {

/// A cell read as a number under each convention. "1,234.5" has only a `point` reading and "12,5" only a `comma`
/// reading; "1,234" has both, and they differ.
struct NumberReading {
  std::optional<double> point;
  std::optional<double> comma;

  bool is_number() const { return point || comma; }
  bool ambiguous() const { return point && comma && *point != *comma; }
};

/// Reads a cell with a decimal point, and again with a decimal comma. Thousands may be grouped in threes by the other
/// mark, by spaces or by apostrophes.
NumberReading read_number(std::string_view cell);

/// Returns whether the cell is empty, or says that its value is missing, as NA, NaN and null do.
bool is_blank(std::string_view cell);

/// Returns whether digits are a name that would not survive as a number, such as 007, +441234, 3E2 or one of more than
/// 15 digits.
bool is_code(std::string_view cell);

/// What a set of cells shows about one separator, '.' or ','. A cell counts only if it has the separator and can be
/// read in just one way: "12,5" shows a decimal comma, "1,234.5" shows a comma that groups, and "1,234" shows nothing.
struct SeparatorEvidence {
  bool as_decimal = false;
  bool as_grouping = false;

  void add(std::string_view cell, char separator);
};

}  // namespace stipple
