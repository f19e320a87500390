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

NumberReading read_number(std::string_view cell);

/// Whether the cell is empty, or says that its value is missing: NA, NaN, null and the like.
bool is_blank(std::string_view cell);

/// Whether digits are a name that would not survive as a number, such as 007, +441234, 3E2 or a very long one.
bool is_code(std::string_view cell);

/// What a set of cells shows about one separator, '.' or ','.
struct SeparatorEvidence {
  bool as_decimal = false;
  bool as_grouping = false;

  void add(std::string_view cell, char separator);
};

}  // namespace stipple
