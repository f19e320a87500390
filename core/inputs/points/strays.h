#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "geometry/base/primitives.h"

namespace stipple {

/// Returns the indices, in rising order, of the few points that lie many times farther from the middle than all the
/// others do. If the points are in `degrees`, those that cannot be a longitude and a latitude are strays too, unless
/// the middle cannot be one either.
std::vector<std::size_t> find_strays(std::span<const Vec2> points, bool degrees);

/// Returns whether a coordinate is all nines, such as -9999, which loggers write for no value.
bool is_stand_in(Vec2 p);

}  // namespace stipple
