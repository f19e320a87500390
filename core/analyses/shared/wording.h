#pragma once

#include "core/analyses/report.h"
#include "core/estimators/kernel/criterion.h"
#include "core/io/text/units.h"

namespace stipple {

/// These say which question a test of types has answered.
inline constexpr std::string_view kLabelQuestion =
    "The test asks whether the types are dealt at random among the places of the points.";
inline constexpr std::string_view kShiftQuestion =
    "The test asks whether the types lie independently, each in a pattern of its own. Sharing a habitat counts as "
    "going together.";
inline constexpr std::string_view kLabelsAlsoReject =
    "types that each cluster or repel by themselves also fail a test by shuffling";

/// Returns the words with their first letter in upper case.
std::string capitalised(const std::string& words);

/// Returns a phrase such as "2.4 times as many pairs as by chance", or "30% fewer pairs than by chance".
std::string against_chance(double ratio, std::string_view things);

/// Writes a p-value that comes from a formula, with no more digits than it has: "p < 0.001", or "p = 0.03".
inline std::string rough_p(double p) { return p < 0.001 ? "p < 0.001" : p > 0.2 ? "p > 0.2" : "p = " + roughly(p); }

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
