#pragma once

// These functions handle routes whose M values, or measures, are the distances along them.

#include <vector>

#include "core/inputs/transects/transect_records.h"
#include "core/io/crs/frame.h"
#include "geometry/line/track.h"

namespace stipple {

/// Returns the route's tracks in the frame, in rising order of M, with `index` as their transect. A new track starts
/// where the measures jump, or where the line jumps by more than `touch`. Every part of the route must have its
/// measures. Throws DataError if they turn back or come twice.
std::vector<Track> measured_tracks(const TransectRecords::Transect& route, std::size_t index, const ShapeImport& import,
                                   const Frame& frame, double touch);

/// Returns the unit that the measures are in, to judge by the length of the lines, and says so. It is the first of the
/// frame's unit, the metre, the kilometre, the mile and the foot that fits within a factor of 1.25, or an unnamed unit
/// if none does. If the frame's unit has no known length, that unit is returned without a word.
Unit unit_of_measures(const std::vector<Track>& tracks, const Frame& frame, Monitor& monitor);

}  // namespace stipple
