#pragma once

#include <algorithm>
#include <cctype>
#include <string>
#include <string_view>

#include "core/io/text/text.h"

namespace stipple {

/// A connection string, which has the form `STIPPLE:ANALYSIS key=value ...`. As in a PG: string, a value with spaces
/// goes in single quotes, and within them a backslash makes the next quote or backslash plain. Any other backslash is
/// plain, so Windows paths need no doubling.
struct Connection {
  static constexpr std::string_view kPrefix = "STIPPLE:";

  std::string analysis;
  KeyValues options;

  /// Returns whether the text starts with the prefix, in any letter case.
  static bool matches(std::string_view text) {
    const auto same_letter = [](char wanted, char given) {
      return wanted == std::toupper(static_cast<unsigned char>(given));
    };
    return text.size() >= kPrefix.size() && std::equal(kPrefix.begin(), kPrefix.end(), text.begin(), same_letter);
  }

  /// Throws UsageError if the text does not have that form. The analysis and the keys are not checked.
  static Connection parse(std::string_view text);

  /// Writes the string, with quotes where parse() needs them.
  std::string text() const;

  bool operator==(const Connection&) const = default;
};

}  // namespace stipple
