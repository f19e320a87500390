#include "core/io/text/units.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "core/io/text/notations.h"
#include "core/io/text/text.h"
#include "geometry/base/tolerance.h"

namespace stipple {
namespace {

struct KnownUnit {
  double metres;
  std::string_view names;  ///< The usual abbreviation comes first.
};

constexpr std::array<KnownUnit, 13> kUnits{{
    {1, "m metre metres meter meters"},
    {1000, "km kilometre kilometres kilometer kilometers"},
    {0.01, "cm"},
    {0.001, "mm"},
    {1e-6, "um \u00b5m \u03bcm micron microns micrometre micrometres micrometer micrometers"},
    {1e-9, "nm nanometre nanometres nanometer nanometers"},
    {0, "px pixel pixels"},
    {0.3048, "ft foot feet"},
    {1200.0 / 3937, "us-ft ftus usft"},
    {0.0254, "in inch inches"},
    {0.9144, "yd yard yards"},
    {1609.344, "mi mile miles"},
    {1852, "nmi"},
}};

}  // namespace

std::string Unit::show(double length) const {
  const std::string number = std::abs(length) >= 1e4 && std::abs(length) < 1e10 ? fmt::format("{:.0f}", length)
                                                                                : fmt::format("{:.4g}", length);
  return named() ? number + " " + name + (name == "day" && number != "1" ? "s" : "") : number;
}

std::string roughly(double value, int digits) {
  return fmt::format("{:.10g}", plain_number(fmt::format("{:.{}g}", value, digits)).value_or(value));
}

std::string to_within(double position, double error) {
  const double step = std::pow(10, std::floor(std::log10(error)));
  return fmt::format("{:.12g}", step * std::round(position / step) + 0.0);
}

std::string Unit::about(double length, int digits) const {
  const bool in_km = name == "m" && length >= 1000;
  const std::string number = roughly(in_km ? length / 1000 : length, digits);
  return in_km ? number + " km" : named() ? number + " " + name + (name == "day" && number != "1" ? "s" : "") : number;
}

std::string Unit::between(double from, double to) const {
  if (about(from) == about(to)) return about(to);
  const bool in_km = name == "m" && to >= 1000;
  return (in_km && from < 1000 ? about(from) : roughly(in_km ? from / 1000 : from)) + " to " + about(to);
}

double Unit::count_in(double other_metres) const {
  constexpr double kSameUnit = 1e-5;  // The two feet differ by 2e-6.
  const double count = other_metres / metres;
  return std::abs(count - 1) < kSameUnit ? 1 : count;
}

std::optional<Unit> unit_named(std::string_view name) {
  for (const KnownUnit& unit : kUnits) {
    if (is_listed(lower(name), unit.names)) return Unit{split(unit.names, " ")[0], unit.metres};
  }
  return std::nullopt;
}

Unit unit_of_size(double metres, std::string_view name) {
  for (const KnownUnit& unit : kUnits) {
    if (std::abs(metres - unit.metres) < kMargin * unit.metres) return {split(unit.names, " ")[0], metres};
  }
  return {std::string(name), metres};
}

std::optional<Length> parse_length(std::string_view text) {
  const std::size_t end = text.find_last_of("0123456789.") + 1;
  const std::optional<double> value = plain_number(trim(text.substr(0, end)));
  const std::string_view suffix = trim(text.substr(end));
  if (const auto chainage = value ? std::nullopt : read_chainage(text))
    return Length{chainage->value, std::nullopt, true};
  if (!value) return std::nullopt;
  if (suffix.empty()) return Length{*value};
  const std::optional<Unit> unit = unit_named(suffix);
  return unit ? std::optional(Length{*value, unit}) : std::nullopt;
}

}  // namespace stipple
