#pragma once

#include <vector>

#include "core/inputs/points/point_records.h"
#include "geometry/plane/window.h"

namespace stipple {

/// A straight piece of a mapped line, with the weight of each unit of its length.
struct TracePiece {
  Segment segment;
  double weight = 1;
  std::size_t feature = 0;
};

/// Mapped lines in the measuring frame, cut to the window.
struct Traces {
  std::vector<TracePiece> pieces;
  std::size_t count = 0;  ///< This many features reach into the window.
  double length = 0;
  double weighted_length = 0;  ///< This is the sum of each piece's length times its weight.
};

/// Lines as they are stored.
struct TraceRecords {
  std::vector<std::vector<Path>> features;
  std::vector<double> weights;  ///< Each feature has one, which is 1 if there is no field of weights.

  /// Reads the lines, and warns of the features that it skips for having no usable line or a blank weight.
  static TraceRecords read(Source& source, std::optional<std::size_t> weight, Monitor& monitor);

  Path vertices() const;

  /// Brings the lines from `crs` into the frame, and returns their parts in the window, boundary included. It warns of
  /// the length that lies outside, unless all of it does. `name` is what messages call the lines.
  Traces within(const Window& window, const Frame& frame, const Crs& crs, const std::string& name,
                Monitor& monitor) const;
};

}  // namespace stipple
