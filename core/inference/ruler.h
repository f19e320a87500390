#pragma once

#include <cmath>
#include <optional>
#include <span>

#include "core/models/domain.h"

namespace stipple {

/// Evenly spaced ticks, to which positions were rounded.
struct Ruler {
  double origin = 0;  ///< This may be any one of the ticks.
  double step = 1;

  double nearest(double position) const { return origin + step * std::round((position - origin) / step); }

  /// Finds the coarsest ruler that has a tick at every position, each known to within `rounding`; or at every repeated
  /// one and nearly all others. It gives nothing if there is none, or only one that would hardly ever make two equal.
  ///
  /// The least gap between positions must be a whole number of steps, so each small whole number is tried. The step is
  /// sharpened on the gaps from the shortest to the longest, and then checked on all positions.
  static std::optional<Ruler> of(std::span<const double> positions, double rounding);
};

/// Says whether rounding to this step shows in a pattern whose points are about `spacing` apart.
inline bool is_coarse(double step, double spacing) { return step > spacing / 20; }

/// Says whether rounding to this step explains why some of the distinct positions hold several events. It then also
/// leaves events on neighbouring ticks, which doubled records do not. `counts` are empty if each holds one.
bool rounding_made_repeats(const Domain& domain, const Positions& distinct, const std::vector<double>& counts,
                           double step);

/// Says whether so many positions are all but sure to include a repeat, if they fall at random on so many ticks. Those
/// on a ruler that then have none were not rounded to it. They were laid out, as an orchard or a row of intervals is.
bool would_repeat(double positions, double ticks);

}  // namespace stipple
