#pragma once

// Warnings where the survey is likely not what the user takes it for.

#include "core/inputs/transects/transect_events.h"

namespace stipple {

/// Lines that branch are a network, whose events have neighbours round the corner.
void warn_if_branching(const Survey& survey, Monitor& monitor);

/// A line that is drawn twice counts twice in the length, while its points go to one copy.
void warn_if_overlapping(const Survey& survey, Monitor& monitor);

/// A scanline that runs on past the mapped outcrop has empty ends that look like clustering. The traces are in the
/// frame.
void warn_if_past_traces(const Survey& survey, const std::vector<std::vector<Path>>& traces, Monitor& monitor);

/// A GPS receiver at rest adds length where nothing was surveyed.
void warn_if_tangled(const TransectEvents& placed, Monitor& monitor);

/// Of several transects, one that has no event for a long way from an end may not have been logged there.
void note_empty_ends(const TransectEvents& placed, Monitor& monitor);

}  // namespace stipple
