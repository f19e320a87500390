#pragma once

// Routes whose M values are the distances along them.

#include <vector>

#include "core/inputs/transects/transect_records.h"
#include "core/io/crs/frame.h"
#include "geometry/line/track.h"

namespace stipple {

/// The route's tracks in the frame, in rising order of M. They part where the line or its measures jump. Throws
/// DataError if the measures turn back or come twice.
std::vector<Track> measured_tracks(const TransectRecords::Transect& route, std::size_t index, const ShapeImport& import,
                                   const Frame& frame, double touch);

/// The unit that the measures of the tracks are in, to judge by the length of their lines. It is said.
Unit unit_of_measures(const std::vector<Track>& tracks, const Frame& frame, Monitor& monitor);

}  // namespace stipple
