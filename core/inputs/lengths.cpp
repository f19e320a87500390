#include "core/inputs/lengths.h"

#include "core/inputs/input_options.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

constexpr double kHectareSide = 100;

/// The side of `per` in the data's unit.
double side_of(const Setting& per, const Unit& unit) {
  if (unit.metres == 0) {
    throw DataError("{} {} needs to know the data's unit of length; give that with {} or {}", per, per.value,
                    option::kUnit, option::kInputCrs);
  }
  return unit.count_in(per.is("ha") ? kHectareSide : unit_named(per.value)->metres);
}

}  // namespace

std::optional<double> length_in(const Setting& setting, const Unit& unit) {
  const std::optional<Length> length = parse_length(setting.value);
  if (!length) return std::nullopt;
  if (length->metres == 0) return length->value;
  if (unit.metres == 0) {
    throw DataError(
        "{} {} has a unit, but the data has no known unit of length; give a plain number, or say what the data is in "
        "with {} or {}",
        setting, setting.value, option::kUnit, option::kInputCrs);
  }
  return length->value * unit.count_in(length->metres);
}

std::vector<double> lengths_in(const Setting& setting, const Unit& unit) {
  std::vector<double> lengths;
  for (const std::string& item : split(setting.value, ","))
    lengths.push_back(length_in({setting.name, item}, unit).value_or(0));
  return lengths;
}

std::optional<double> plausible_length(const Setting& setting, Interval plausible, const Unit& unit, Monitor& monitor) {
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

Density Density::per_length(const Setting& per, const Unit& unit) {
  return per ? Density{side_of(per, unit), per.value} : Density{1, unit.name};
}

Density Density::per_area(const Setting& per, const Unit& unit) {
  if (!per) return {1, unit.name + "2"};
  return {square(side_of(per, unit)), per.is("ha") ? per.value : per.value + "2"};
}

void check_per_length(const Setting& per) {
  if (per.is("ha")) throw UsageError("{} ha is an area; along a line choose a length, such as km", per);
}

}  // namespace stipple
