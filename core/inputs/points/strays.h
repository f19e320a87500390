#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "geometry/base/primitives.h"

namespace stipple {

/// The places of the few points that lie many times farther from the middle than all the others do, in rising order.
/// In `degrees`, so are the few that cannot be a longitude and a latitude.
std::vector<std::size_t> find_strays(std::span<const Vec2> points, bool degrees);

/// Whether a coordinate is such as -9999, which loggers write for no value.
bool is_stand_in(Vec2 p);

}  // namespace stipple
