#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <string_view>

namespace stipple {

/// A value that the user may have chosen, with the name that they know it by. In a message it prints as that name, so
/// that code which knows no option can still name the remedy.
struct NamedValue {
  std::string name{};
  std::string value{};  ///< This is empty if the setting has no value.

  explicit operator bool() const { return !value.empty(); }
  bool is(std::string_view word) const { return value == word; }
};

}  // namespace stipple

template <>
struct fmt::formatter<stipple::NamedValue> {
  static constexpr auto parse(format_parse_context& context) { return context.begin(); }
  static auto format(const stipple::NamedValue& setting, format_context& context) {
    // fmt::format_to() would need a symbol that Clang and a GCC-built libfmt name differently.
    return std::copy(setting.name.begin(), setting.name.end(), context.out());
  }
};
