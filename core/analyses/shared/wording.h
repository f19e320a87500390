#pragma once

#include "core/analyses/report.h"
#include "core/estimators/kernel/criterion.h"
#include "core/io/text/units.h"

namespace stipple {

/// Returns the words with their first letter in upper case.
std::string capitalised(const std::string& words);

/// Says which bandwidths the criterion chose, which do nearly as well, and whether its search hit an end.
/// `scales` is how many were asked for, and `per_t` turns a radius t into a bandwidth. The verdict comes before it.
void describe_choice(const Criterion& criterion, const std::vector<std::size_t>& minima, std::size_t scales,
                     double per_t, const Unit& unit, Report& report);
/// Says what it means that the chosen bandwidth is at an end of its search. The verdict comes before it.
void warn_of_search_end(bool at_small_end, Report& report);

/// Says that positions are rounded to `step`, unless that is 0.
void describe_rounding(double step, const Unit& unit, Monitor& monitor);

/// No cluster model has two points in one place, so this says how many are left out, if any are.
void say_repeats_are_dropped(std::size_t repeats, Monitor& monitor);

/// Says how many positions are repeated, and what that does: `effect`, unless they are tested against random points.
void describe_repeats(std::size_t repeats, std::string_view effect, bool against_random, Monitor& monitor);

}  // namespace stipple
