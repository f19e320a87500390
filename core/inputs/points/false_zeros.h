#pragma once

#include <vector>

#include "core/inputs/reading.h"

namespace stipple {

/// Many programs turn blank coordinates into 0. This sets each point to kNowhere for which that is plain, and
/// warns where it is only likely. `points` must be all those of the source, in the order of PointRecords::points.
///
/// It is plain where the layer still has the columns that its shapes were made from, and those are blank. It is also
/// plain where several points lie at exactly 0,0, though the others seldom repeat or have round coordinates.
void blank_false_zeros(std::vector<Vec2>& points, Source& source, bool from_columns, const Reading& reading,
                       Monitor& monitor);

}  // namespace stipple
