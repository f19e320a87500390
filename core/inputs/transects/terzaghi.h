#pragma once

// A line meets planes in proportion to the sine of their angle to it, so each that it meets stands for one over that
// sine (Terzaghi 1965).

#include "core/inputs/transects/transect_events.h"

namespace stipple {

/// A smaller angle than this many degrees is taken as this, lest one plane count for a great many.
inline constexpr double kBlindAngle = 15;
inline double least_sine() { return std::sin(kBlindAngle * kDegree); }

/// The straight pieces of the lines that were observed.
struct Headings {
  std::vector<Vec3> directions;
  std::vector<double> lengths;

  static Headings of(const Survey& survey);
  /// Returns the mean sine of a plane's angle to the lines, which is how often they meet it.
  double sine_to(Vec3 pole) const;
  /// Returns the direction that all the lines have, if they nearly have one.
  std::optional<Vec3> common() const;
};

/// Multiplies the events' weights by those of their angles, and says how many are capped and what the lines cannot see.
/// `poles` has one for each record. If it is empty the events are traces, and have their poles and sines already.
///
/// With `pooled`, the sine is the mean over all lines. One line then makes up for what another cannot see.
void weigh_by_angle(TransectEvents& placed, const std::vector<Vec3>& poles, bool pooled, Monitor& monitor);

}  // namespace stipple
