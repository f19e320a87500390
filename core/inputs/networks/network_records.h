#pragma once

#include "core/inputs/transects/transect_records.h"

namespace stipple {

/// Returns the outer rings of a row's polygons, or its lines if it has any.
std::vector<Path> lines_or_rings(const Shapes& shapes);

/// Reads the lines of a network, each feature as a transect that is named by its id. A small polygon that a line ends
/// on is a roundabout, and gives its ring. Lines that touch are stitched together. It warns of what it skips, of lines
/// that seem to be no roads, and of junctions whose lines are at different heights. Throws DataError if there is no
/// line, or a row cannot be used.
TransectRecords read_network_lines(Source& source, const SurveySettings& settings, Monitor& monitor);

}  // namespace stipple
