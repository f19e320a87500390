#pragma once

#include "core/analyses/report.h"
#include "core/inference/hotspots.h"
#include "core/inputs/time/times.h"

namespace stipple {
namespace field {

inline constexpr auto kCourse = words("course",
                                      "`growing` or `fading` if its events come later or earlier than those around it, "
                                      "by more than chance. Else it is `steady`, also if they are too few to tell",
                                      "With `--time-field`");

}  // namespace field

/// Says which hotspots grow or fade, and sets `course` in their layer. It does nothing without times.
///
/// Wilcoxon's test compares the ranks of the times of a hotspot's events with those around it, which are in its parent
/// or else anywhere, but in no other hotspot. Holm's rule allows for the number of hotspots. Each event has a position
/// in the terms of the hotspots' ground, and a row.
void add_courses(Table& layer, std::span<const Hotspot> hotspots, const Positions& positions, const Rows& rows,
                 const Times& times, double alpha, Report& report);

}  // namespace stipple
