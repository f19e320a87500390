#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/estimators/kernel/criterion.h"
#include "core/inference/verdict.h"
#include "core/io/text/units.h"
#include "geometry/base/monitor.h"

namespace stipple {

/// With its first letter in upper case.
std::string capitalised(const std::string& words);

/// "12 to 80 m and 140 m": the runs of distances at which a test holds. Empty if there are none.
std::string describe_runs(const std::vector<double>& distances, const std::function<bool(std::size_t)>& holds,
                          const Unit& unit);

/// Says which bandwidths the criterion chose, which do nearly as well, and whether its search hit an end.
/// `scales` is how many were asked for, and `per_t` turns a radius t into a bandwidth.
void describe_choice(const Criterion& criterion, const std::vector<std::size_t>& minima, std::size_t scales,
                     double per_t, std::optional<Verdict> verdict, const Unit& unit, Monitor& monitor);

/// Says that positions are rounded to `step`, unless that is 0.
void describe_rounding(double step, const Unit& unit, Monitor& monitor);

/// No cluster model has two points in one place. Says nothing of none.
void say_repeats_are_dropped(std::size_t repeats, Monitor& monitor);

/// Says how many positions are repeated, and what that does: `effect`, unless they are tested against random points.
void describe_repeats(std::size_t repeats, std::string_view effect, bool against_random, Monitor& monitor);

}  // namespace stipple
