#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace stipple {

/// The unit that data is measured in.
struct Unit {
  std::string name = "unit";
  double metres = 0;  ///< 0 where it is unknown, or not a length.

  bool operator==(const Unit&) const = default;
  /// Whether it is too long to be what follows the plus of a chainage, which is then in metres.
  bool is_long() const { return metres >= 1000; }
  bool named() const { return name != "unit"; }
  /// "12.5 m", or "12.5" where the unit has no name.
  std::string show(double length) const;
  /// How many of this unit make `metres`. A foot is a foot, whether international or US survey.
  double count_in(double other_metres) const;
};

/// The unit of length with this name or abbreviation.
std::optional<Unit> unit_named(std::string_view name);
/// The unit of this size, under its usual abbreviation if it has one.
Unit unit_of_size(double metres, std::string_view name);

struct Length {
  double value = 0;
  std::optional<Unit> unit{};
  bool is_chainage = false;
};

/// "500", "500m", "2 km", "12+345".
std::optional<Length> parse_length(std::string_view text);

}  // namespace stipple
