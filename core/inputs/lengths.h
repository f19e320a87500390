#pragma once

// These functions handle settings that have a unit, and so get their value only once the data's own unit is known.

#include <optional>
#include <vector>

#include "core/io/text/named_value.h"
#include "core/io/text/units.h"
#include "geometry/base/monitor.h"
#include "geometry/base/primitives.h"

namespace stipple {

/// Returns the setting as a length in `unit`, which is the data's. A plain number is in that unit already. It returns
/// nothing if the setting has no value or is a word. Throws DataError if the setting has a unit that cannot be
/// converted to the data's.
std::optional<double> length_in(const NamedValue& setting, const Unit& unit);

/// Does the same for each item of a list separated by commas. An item that is no length gives 0.
std::vector<double> lengths_in(const NamedValue& setting, const Unit& unit);

/// Works as length_in() does, but throws DataError for a length above `plausible`, and warns of one below it. Both
/// messages say what the unit is, since a slip between metres and kilometres is the likely cause.
std::optional<double> plausible_length(const NamedValue& setting, Interval plausible, const Unit& unit,
                                       Monitor& monitor);

/// The length or the area that an intensity is counted per.
struct Density {
  double factor = 1;  ///< An intensity per measuring unit, or per its square, is multiplied by this.
  std::string name;   ///< This is a name such as "km", "m2" or "ha".

  /// These count per the unit that `per` names, or per the data's `unit` if it names none. For a length, `per` must
  /// have passed check_per_length(). They throw DataError if `per` is given and the data's unit has no known length.
  static Density per_length(const NamedValue& per, const Unit& unit);
  static Density per_area(const NamedValue& per, const Unit& unit);

  /// These return a density that reads well in words and figures, unless this one is already a large one: per hectare
  /// or km² for so large an area, and per km or mile for so low an intensity along a line.
  Density for_area(double area, const Unit& unit) const;
  Density for_intensity(double intensity, const Unit& unit) const;
};

/// Returns a phrase such as "20 km²", in the area that the density is per.
std::string describe_area(double area, const Density& density, int digits);

/// Returns a phrase such as "19.9 km²: 32.6 per km²", in a unit that suits the size of the area. `area` is in the
/// square of the data's unit.
std::string describe_density(double count, double area, const Density& density, const Unit& unit);

/// Returns a phrase such as "12.5 km of 3 transects: 4.2 per km". From 10 km, a length in metres is put in kilometres.
std::string describe_line_density(double count, double length, const std::string& of, const NamedValue& per,
                                  const Unit& unit);

/// Returns the factor from the unit that a column has `stated` to the data's `unit`, or 1 if either is unknown. A
/// conversion gets a notice, which calls the values `name`. Throws DataError for nanometres on a map, where nautical
/// miles are likely meant.
double scale_to(const Unit& unit, const std::optional<Unit>& stated, const std::string& name, Monitor& monitor);

/// Throws UsageError if `per` is an area.
void check_per_length(const NamedValue& per);

}  // namespace stipple
