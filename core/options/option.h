#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "geometry/base/primitives.h"

namespace stipple {

enum class OptionType {
  Flag,
  Integer,
  Number,
  Numbers,  ///< Separated by commas.
  Length,   ///< A number with an optional unit.
  Lengths,  ///< Separated by commas. The option may be repeated.
  Choice,
  Text,
  Vector,  ///< A vector dataset or table.
  Raster,
  Rasters,  ///< Separated by commas. The option may be repeated.
  Layer,
  Filter,
  Field,
  CoordinateSystem,
};

/// As the least value, this stands for "positive".
inline constexpr double kAboveZero = 1e-30;

/// The one declaration of an option, from which every door is generated. In a message it prints as its flag.
struct Option {
  std::string_view name;
  OptionType type = OptionType::Text;
  std::string_view label{};
  std::string_view help{};
  /// In place of the help, in a form that has no room for all that can be typed.
  std::string_view form_help{};
  std::string_view fallback{};
  /// Separated by spaces: the choices, or the words allowed in place of a value. "a=b" makes a another name for b.
  std::string_view words{};
  double least = -kLargest;
  double most = kLargest;
  /// The dataset option that a layer, filter or field belongs to.
  std::string_view parent{};
  /// What a vector dataset may hold, separated by spaces: point, line, polygon, table.
  std::string_view holds{};
  bool dates = false;  ///< Whether a date or a time may stand for a length.
  bool required = false;
  bool advanced = false;

  /// --max-distance for max_distance.
  std::string flag() const;
  /// The words, without their other names.
  std::vector<std::string> choices() const;
  std::string_view type_name() const;
  /// The help, with the choices and the default.
  std::string explanation() const;

  /// Checks a value and returns its usual spelling. Throws UsageError.
  std::string checked(std::string_view value) const;
};

using Options = std::vector<const Option*>;

/// The lists one after another. Of options with one name, the first is kept.
Options joined(std::initializer_list<Options> lists);

}  // namespace stipple

template <>
struct fmt::formatter<stipple::Option> {
  static constexpr auto parse(format_parse_context& context) { return context.begin(); }
  static auto format(const stipple::Option& option, format_context& context) {
    // fmt::format_to() would need a symbol that Clang and a GCC-built libfmt name differently.
    const std::string flag = option.flag();
    return std::copy(flag.begin(), flag.end(), context.out());
  }
};
