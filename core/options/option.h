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
  Numbers,  ///< They are separated by commas.
  Length,   ///< It is a number with an optional unit.
  Lengths,  ///< They are separated by commas, and the option may be repeated.
  Choice,
  Text,
  Vector,  ///< It is a vector dataset or a table.
  Raster,
  Rasters,  ///< They are separated by commas, and the option may be repeated.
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
  /// A form shows this in place of the help, where it has no room for all that can be typed.
  std::string_view form_help{};
  std::string_view fallback{};
  /// These are the choices, or the words allowed in place of a value, between spaces. "a=b" makes a a name for b.
  std::string_view words{};
  double least = -kLargest;
  double most = kLargest;
  /// A layer, filter or field belongs to the dataset option of this name.
  std::string_view parent{};
  /// A vector dataset may hold some of "point line polygon table".
  std::string_view holds{};
  bool dates = false;     ///< If so, a date or a time may stand for a length.
  bool own_axis = false;  ///< If it is given, distances are not in the unit of any layer.
  bool required = false;
  bool advanced = false;

  /// Returns --max-distance for max_distance.
  std::string flag() const;
  /// Returns the words, without their other names.
  std::vector<std::string> choices() const;
  std::string_view type_name() const;
  /// Returns the help, with the choices and the default.
  std::string explanation() const;

  /// Checks a value and returns its usual spelling. Throws UsageError.
  std::string checked(std::string_view value) const;
};

using Options = std::vector<const Option*>;

/// Returns the lists one after another. Of options with one name, the first is kept.
Options joined(std::initializer_list<Options> lists);
/// Returns the options whose names are not in the other list.
Options without(Options options, const Options& others);
/// Returns null if none has this name.
const Option* find_option(const Options& options, std::string_view name);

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
