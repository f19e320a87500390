#pragma once

#include <string>
#include <string_view>

#include "core/io/text/text.h"

namespace stipple {

/// `STIPPLE:ANALYSIS key=value ...`. As in a PG: string, a value with spaces goes in single quotes, and within them a
/// backslash makes the next quote or backslash plain. Any other backslash is plain, so Windows paths need no doubling.
struct Connection {
  static constexpr std::string_view kPrefix = "STIPPLE:";

  std::string analysis;
  KeyValues options;

  static bool matches(std::string_view text);
  /// Throws UsageError.
  static Connection parse(std::string_view text);
  std::string text() const;

  bool operator==(const Connection&) const = default;
};

}  // namespace stipple
