#pragma once

// Settings that have a unit, and so get their value only once the data's own unit is known.

#include <optional>
#include <vector>

#include "core/io/text/named_value.h"
#include "core/io/text/units.h"
#include "geometry/base/monitor.h"
#include "geometry/base/primitives.h"

namespace stipple {

/// Nothing if the setting has no value, or a word. Throws DataError if it has a unit and the data has none.
std::optional<double> length_in(const NamedValue& setting, const Unit& unit);
/// For a list separated by commas.
std::vector<double> lengths_in(const NamedValue& setting, const Unit& unit);

/// As length_in(), but a length above `plausible` is an error, and one below it gets a warning. Both say what the
/// unit is, since a slip between metres and kilometres is the likely cause.
std::optional<double> plausible_length(const NamedValue& setting, Interval plausible, const Unit& unit,
                                       Monitor& monitor);

/// What an intensity is counted per.
struct Density {
  double factor = 1;  ///< From per measuring unit to per this.
  std::string name;   ///< "km", "m2", "ha".

  /// `per` may not be an area.
  static Density per_length(const NamedValue& per, const Unit& unit);
  static Density per_area(const NamedValue& per, const Unit& unit);
};

/// "19.87 km²: 32.56 per km²", in a unit that suits the area. That is in the data's unit.
std::string describe_density(double count, double area, const Density& density, const Unit& unit);

/// "12.5 km of 3 transects: 4.2 per km". Without `per`, a great length in metres is put in kilometres.
std::string describe_line_density(double count, double length, const std::string& of, const NamedValue& per,
                                  const Unit& unit);

/// From the unit that a column states, if any, to the data's. A change is said, of the values called `name`.
double scale_to(const Unit& unit, const std::optional<Unit>& stated, const std::string& name, Monitor& monitor);

/// Throws UsageError if `per` is an area.
void check_per_length(const NamedValue& per);

}  // namespace stipple
