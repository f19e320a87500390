#pragma once

#include <optional>
#include <string_view>

namespace stipple {

/// These read angles as they are written in the field, in any letter case and with or without a degree sign. Each
/// returns nothing for other text.

/// Returns the azimuth of a point of the compass, from N and NNE to NNW.
std::optional<double> read_compass_point(std::string_view text);

/// Returns the azimuth of a bearing in quadrant notation: N30E is 30, and S 45° W is 225.
std::optional<double> read_quadrant(std::string_view text);

/// A number of degrees. A dip may be followed by the side that it falls to, as in 45SE.
struct SidedAngle {
  double degrees = 0;
  std::optional<double> side{};
};

std::optional<SidedAngle> read_sided_angle(std::string_view text);

}  // namespace stipple
