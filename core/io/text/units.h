#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace stipple {

/// The unit that data is measured in.
struct Unit {
  std::string name = "unit";
  double metres = 0;  ///< This is the unit's length, or 0 if that is unknown or the unit is no length.

  bool operator==(const Unit&) const = default;

  /// Returns whether the unit is too long to be what follows the plus of a chainage, which is then in metres.
  bool is_long() const { return metres >= 1000; }

  bool named() const { return name != "unit"; }

  /// Writes a length for a message: "12.5 m", or "12.5" if the unit has no name.
  std::string show(double length) const;
  /// Writes it with only so many digits, and in km from 1,000 m: "1.1 km".
  std::string about(double length, int digits = 2) const;
  /// Writes a range in the same way: "15 to 90 m".
  std::string between(double from, double to) const;

  /// Returns how many of this unit make `other_metres` metres, which means something only if its own length is known. A
  /// count within 0.001% of 1 is exactly 1, so that the international and the US survey foot are one unit.
  double count_in(double other_metres) const;
};

/// Writes a number with so many significant digits, and without an exponent unless it is huge or tiny: "1100", "0.032".
std::string roughly(double value, int digits = 2);
/// Writes a position with no more decimals than tell it to within `error`.
std::string to_within(double position, double error);

/// Returns the unit of length with this name or abbreviation, in any letter case. The pixel is one, of unknown length.
std::optional<Unit> unit_named(std::string_view name);

/// Returns the unit of this length, under its usual abbreviation if it has one and otherwise under `name`.
Unit unit_of_size(double metres, std::string_view name);

/// A length as the user wrote it. The value is in `unit`, which is absent for a plain number or a chainage.
struct Length {
  double value = 0;
  std::optional<Unit> unit{};
  bool is_chainage = false;
};

/// Reads a length such as "500", "500m", "2 km" or "12+345". Returns nothing for other text, or for an unknown unit.
std::optional<Length> parse_length(std::string_view text);

}  // namespace stipple
