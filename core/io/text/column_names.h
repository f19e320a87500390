#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/io/text/units.h"

namespace stipple {

/// Returns the key by which names are compared, which ignores case, spacing and punctuation: " Depth_from " gives
/// "depthfrom".
std::string name_key(std::string_view name);

/// Returns the key without a unit or a remark in brackets at the name's end: "Depth (m)" and "depth_m" give "depth".
std::string bare_key(std::string_view name);

/// Returns the unit of length that a column's name states or implies, as "Depth (m)", "km" and "Milepost" do.
std::optional<Unit> unit_in_name(std::string_view name);

/// Returns N, S, E or W if the name has just that one hemisphere, as "Longitude (°W)" does, and otherwise 0.
char hemisphere_in_name(std::string_view name);

/// Returns the unit of length that a cell in a row of units names, with or without brackets.
std::optional<Unit> unit_in_cell(std::string_view cell);

/// Returns whether a cell could stand in a row of units. It need not be a unit of length.
bool is_unit_cell(std::string_view cell);

/// One family of names for a pair of coordinate columns. Any name of x may go with any name of y.
struct CoordinateNames {
  std::string_view x;  ///< The names of each axis are keys, separated by spaces.
  std::string_view y;
  bool degrees;  ///< If so, the names are those of longitude and latitude.
};

/// Returns the usual names of coordinate columns in order of preference, with longitude and latitude last.
const std::vector<CoordinateNames>& coordinate_names();

/// These are the usual names of a column of WKT, as keys separated by spaces.
inline constexpr std::string_view kWktNames = "wkt geometry geom thegeom wktgeom wkbgeometry geog";

}  // namespace stipple
