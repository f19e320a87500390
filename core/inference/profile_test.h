#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "core/estimators/line/line_profile.h"
#include "core/inference/monte_carlo.h"

namespace stipple {

/// How profiles are made, for the data and for each simulation alike.
struct ProfileRecipe {
  Smoother smoother;
  /// Cuts a stretch of some length into pieces, for some smoother.
  std::function<Pieces(double, const Smoother&)> pieces;
  /// Whether the criterion chose the bandwidth, searching up to `max_distance`.
  bool chosen = false;
  std::optional<double> max_distance{};
};

struct ProfileTest {
  Envelope envelope;     ///< Over the pieces of all stretches, one after another.
  double outermost = 0;  ///< See Extremeness.
};

/// Tests the profile of all stretches at once against the same events, with their weights, placed at random on them.
///
/// A bandwidth chosen from the data flatters the data. So each simulated pattern then chooses its own, and is ranked
/// among all the curves at that bandwidth, to the nearest factor of √2; the test compares those ranks.
ProfileTest test_profile(const Stretches& stretches, const ProfileRecipe& recipe, Testing testing, Monitor& monitor);

}  // namespace stipple
