#pragma once

// These functions speak up where the survey is likely not what the user takes it for. They change nothing.

#include "core/inputs/transects/transect_events.h"

namespace stipple {

/// Warns if the lines branch. They are then a network, whose events have neighbours round the corner.
void warn_if_branching(const Survey& survey, Monitor& monitor);

/// Warns if a line is drawn twice. It then counts twice in the length, while its points go to one copy.
void warn_if_overlapping(const Survey& survey, Monitor& monitor);

/// Warns if much of the transects lies outside the convex hull of the traces, which must be in the frame. A scanline
/// that runs on past the mapped outcrop has empty ends that look like clustering. A survey that has a window gets no
/// such warning.
void warn_if_past_traces(const Survey& survey, const std::vector<std::vector<Path>>& traces, Monitor& monitor);

/// Warns if a line goes to and fro on the spot, as a GPS receiver at rest does, which adds length where nothing was
/// surveyed. The warning suggests a tolerance for simplifying.
void warn_if_tangled(const TransectEvents& placed, Monitor& monitor);

/// Gives a notice for the first of several transects that has no event for an improbably long way from one end, and so
/// may not have been logged there.
void note_empty_ends(const TransectEvents& placed, Monitor& monitor);

/// Warns of lines that a filter of the events has left with no row, since their length still counts.
void warn_if_filter_empties(const TransectEvents& placed, Monitor& monitor);

/// Lines that cross the same traces repeat each other, which tests of all together take for more evidence.
void warn_if_traces_repeat(const TransectEvents& placed, Monitor& monitor);

}  // namespace stipple
