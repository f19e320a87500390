#pragma once

#include <cmath>
#include <optional>
#include <span>

namespace stipple {

/// Evenly spaced ticks, to which positions were rounded.
struct Ruler {
  double origin = 0;  ///< Any one of the ticks.
  double step = 1;

  double nearest(double position) const { return origin + step * std::round((position - origin) / step); }

  /// The coarsest ruler that has a tick at every position, each known to within `rounding`; or at every repeated one
  /// and nearly all others. Nothing if there is none, or only one so fine that it would hardly ever make two equal.
  static std::optional<Ruler> of(std::span<const double> positions, double rounding);
};

/// Whether rounding to this step shows in a pattern whose points are about `spacing` apart.
inline bool is_coarse(double step, double spacing) { return step > spacing / 20; }

/// Whether rounding explains why some ticks hold several points. It then also leaves points on neighbouring ticks,
/// which doubled records do not. Both are numbers of ticks.
inline bool rounding_made_them(std::size_t repeated, std::size_t adjacent) {
  return repeated > 0 && 2 * adjacent >= repeated;
}

/// Whether so many positions are all but sure to include a repeat, if they fall at random on so many ticks. Positions
/// on a ruler that then have none were not rounded to it: they were laid out, as an orchard or a row of intervals is.
bool would_repeat(double positions, double ticks);

}  // namespace stipple
