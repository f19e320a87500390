#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/io/text/units.h"

namespace stipple {

/// A column's name without case, spacing or punctuation: " Depth_from " gives "depthfrom".
std::string name_key(std::string_view name);

/// The same without a unit or a remark in brackets at its end: "Depth (m)" and "depth_m" give "depth".
std::string bare_key(std::string_view name);

/// The unit of length that a column's name gives: "Depth (m)", "km", "Milepost".
std::optional<Unit> unit_in_name(std::string_view name);

/// N, S, E or W if the name has that one hemisphere, as "Longitude (°W)" does; otherwise 0.
char hemisphere_in_name(std::string_view name);

/// The unit of length that a cell in a row of units names, with or without brackets.
std::optional<Unit> unit_in_cell(std::string_view cell);

/// Whether a cell could stand in a row of units.
bool is_unit_cell(std::string_view cell);

struct CoordinateNames {
  std::string_view x;  ///< Keys, separated by spaces.
  std::string_view y;
  bool degrees;
};

/// The usual names of coordinate columns.
const std::vector<CoordinateNames>& coordinate_names();

/// The usual names of a column of WKT, as keys separated by spaces.
inline constexpr std::string_view kWktNames = "wkt geometry geom thegeom wktgeom wkbgeometry geog";

}  // namespace stipple
