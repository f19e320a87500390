#pragma once

#include <vector>

#include "core/inputs/points/point_records.h"
#include "geometry/plane/window.h"

namespace stipple {

/// A straight piece of a mapped line, with the weight of each unit of its length.
struct TracePiece {
  Segment segment;
  double weight = 1;
};

/// Mapped lines in the measuring frame, cut to the window.
struct Traces {
  std::vector<TracePiece> pieces;
  std::size_t count = 0;  ///< Of the features that reach into the window.
  double length = 0;
  double weighted_length = 0;
};

/// Lines as they are stored.
struct TraceRecords {
  std::vector<std::vector<Path>> features;
  std::vector<double> weights;  ///< For each feature.

  /// Skips, and counts, features without a line or a weight.
  static TraceRecords read(Source& source, std::optional<std::size_t> weight, Monitor& monitor);

  Path vertices() const;
  /// Says what lies outside. `name` is for messages.
  Traces within(const Window& window, const Frame& frame, const Crs& crs, const std::string& name,
                Monitor& monitor) const;
};

}  // namespace stipple
