#include "core/inputs/lengths.h"

#include <cassert>

#include "core/inputs/input_options.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

constexpr double kHectareSide = 100;

/// Returns the length of `per` in the data's unit, or for a hectare that of its side.
double side_of(const NamedValue& per, const Unit& unit) {
  if (unit.metres == 0) {
    throw DataError("{} {} needs to know the data's unit of length; give that with {} or {}", per, per.value,
                    option::kUnit, option::kInputCrs);
  }
  return unit.count_in(per.is("ha") ? kHectareSide : unit_named(per.value)->metres);
}

}  // namespace

std::optional<double> length_in(const NamedValue& setting, const Unit& unit) {
  const std::optional<Length> length = parse_length(setting.value);
  if (!length) return std::nullopt;
  if (!length->unit) return length->is_chainage && unit.is_long() ? length->value / unit.metres : length->value;
  if (length->unit->metres == 0) {
    if (unit.named() && unit != *length->unit)
      throw DataError("{} {} is in pixels, but the data is in {}; give it in that", setting, setting.value, unit.name);
    return length->value;
  }
  if (unit.metres == 0) {
    throw DataError(
        "{} {} has a unit, but the data has no known unit of length; give a plain number, or say what the data is in "
        "with {} or {}",
        setting, setting.value, option::kUnit, option::kInputCrs);
  }
  return length->value * unit.count_in(length->unit->metres);
}

std::vector<double> lengths_in(const NamedValue& setting, const Unit& unit) {
  std::vector<double> lengths;
  for (const std::string& item : split(setting.value, ","))
    lengths.push_back(length_in({setting.name, item}, unit).value_or(0));
  return lengths;
}

std::optional<double> plausible_length(const NamedValue& setting, Interval plausible, const Unit& unit,
                                       Monitor& monitor) {
  const std::optional<double> length = length_in(setting, unit);
  if (!length) return length;

  const std::string hint = unit.metres > 0
                               ? fmt::format("a plain number is in {}, or add a unit as in 500m or 2km", unit.name)
                               : "it is in the same unit as the data";
  if (*length > plausible.to) {
    throw DataError("{} {} is too large for this survey, where it can be at most {}; check the unit: {}", setting,
                    setting.value, unit.show(plausible.to), hint);
  }
  if (*length < plausible.from)
    monitor.warning("{} {} is tiny beside the spacing of the data; check the unit: {}", setting, setting.value, hint);
  return length;
}

Density Density::per_length(const NamedValue& per, const Unit& unit) {
  assert(!per.is("ha"));
  return per ? Density{side_of(per, unit), per.value} : Density{1, unit.name};
}

Density Density::per_area(const NamedValue& per, const Unit& unit) {
  if (!per) return {1, unit.name + "2"};
  return {square(side_of(per, unit)), per.is("ha") ? per.value : per.value + "2"};
}

Density Density::for_area(double area, const Unit& unit) const {
  constexpr double kHectare = kHectareSide * kHectareSide;
  const double square_metres = area * square(unit.metres);
  if (name == "ha" || name == "km2" || name == "mi2" || square_metres < kHectare) return *this;
  const bool wide = square_metres >= 100 * kHectare;
  return {(wide ? 100 * kHectare : kHectare) / square(unit.metres), wide ? "km2" : "ha"};
}

Density Density::for_intensity(double intensity, const Unit& unit) const {
  if (name != unit.name || intensity >= 0.1 || (name != "m" && name != "ft")) return *this;
  return per_length({"", name == "m" ? "km" : "mi"}, unit);
}

std::string describe_area(double area, const Density& density, int digits) {
  const std::string& name = density.name;
  return roughly(area / density.factor, digits) + " " +
         (name.ends_with('2') ? name.substr(0, name.size() - 1) + "\u00b2" : name);
}

std::string describe_density(double count, double area, const Density& density, const Unit& unit) {
  const Density shown = density.for_area(area, unit);
  const std::string size = describe_area(area, shown, 3);
  return fmt::format("{}: {} per{}", size, roughly(count / area * shown.factor, 3), size.substr(size.find(' ')));
}

std::string describe_line_density(double count, double length, const std::string& of, const NamedValue& per,
                                  const Unit& unit) {
  const Density density =
      per ? Density::per_length(per, unit) : Density{1, unit.name}.for_intensity(count / length, unit);
  return fmt::format("{} of {}: {} per {}",
                     unit.name == "m" && length >= 1e4 ? unit.about(length, 3) : unit.show(length), of,
                     roughly(count / length * density.factor, 3), density.name);
}

double scale_to(const Unit& unit, const std::optional<Unit>& stated, const std::string& name, Monitor& monitor) {
  if (!stated || stated->metres == 0 || unit.metres == 0) return 1;
  constexpr double kMapUnit = 0.1;
  if (stated->name == "nm" && unit.metres > kMapUnit)
    throw DataError("{} are in nm, which is nanometres; for nautical miles, write nmi in the column's name", name);
  const double scale = unit.count_in(stated->metres);
  if (scale != 1) monitor.notice("{} are in {} and are converted to {}", name, stated->name, unit.name);
  return scale;
}

void check_per_length(const NamedValue& per) {
  if (per.is("ha")) throw UsageError("{} ha is an area; along a line choose a length, such as km", per);
}

}  // namespace stipple
