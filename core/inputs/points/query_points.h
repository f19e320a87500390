#pragma once

#include <string_view>
#include <vector>

#include "core/inputs/reading.h"
#include "core/io/data/table.h"

namespace stipple {

/// Points to evaluate something at, and a copy of their layer to put the values in.
struct QueryPoints {
  std::vector<Vec2> points;  ///< In the frame; null where there is no position.
  Table table;               ///< In their own CRS.

  /// A field of theirs with one of the `new_fields` is renamed, with a notice.
  static QueryPoints read(const SourceChoice& dataset, std::string_view layer,
                          const std::vector<std::string>& new_fields, const Frame& frame, const Reading& reading,
                          Monitor& monitor);
};

}  // namespace stipple
