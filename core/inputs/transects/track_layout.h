#pragma once

#include <vector>

#include "core/inputs/transects/survey.h"

namespace stipple {

/// Lays the transects of a survey out in its frame, with a distance at each vertex. It adds the tracks and their names
/// to the survey, and says what it assumes. Returns the parts of the tracks that were logged, in sections of one
/// exposure each. `crs` is that of the lines. Throws DataError if a transect has no length, or its logs or measures do
/// not fit it.
std::vector<Survey::Part> lay_tracks(Survey& survey, const TransectRecords& records, const Crs& crs,
                                     const SurveySettings& settings, Monitor& monitor);

}  // namespace stipple
