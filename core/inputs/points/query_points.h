#pragma once

#include <vector>

#include "core/inputs/reading.h"
#include "core/io/data/table.h"

namespace stipple {

/// Points to evaluate something at, and a copy of their layer to put the values in.
struct QueryPoints {
  std::vector<Vec2> points;  ///< They are in the measuring frame, and null where there is no position.
  Table table;               ///< It has their shapes in their own CRS, and their fields.

  /// `layer` is an empty layer of points, with the fields that the values will go to.
  static QueryPoints read(const SourceChoice& dataset, Table layer, const Frame& frame, const Reading& reading,
                          Monitor& monitor);
};

}  // namespace stipple
