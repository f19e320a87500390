#pragma once

#include <array>
#include <functional>
#include <span>

#include "geometry/base/primitives.h"

namespace stipple {

/// A smooth map of a box, such as a projection, which is interpolated by cubics between a few nodes. Unlike PROJ it is
/// safe to use from many threads, and can be sent to another process. Over 500 km it is good to a few millimetres.
class Warp {
 public:
  Warp() = default;
  /// `transform` maps points in place. The box must have an area.
  Warp(const Box& box, const std::function<void(std::span<Vec2>)>& transform);

  /// Beyond the box it extrapolates.
  Vec2 operator()(Vec2 p) const;
  /// Returns the bounds of what the nodes are mapped to.
  Box image() const { return Box::around(nodes_); }

 private:
  static constexpr std::size_t kSide = 9;

  Box box_;
  std::array<Vec2, kSide * kSide> nodes_{};
};

/// The way between the frame that points are measured in and the coordinates that they were written in.
struct Reprojection {
  Warp to_written;
  Warp from_written;
  double error = 0;  ///< A written coordinate is recovered to within this.
};

}  // namespace stipple
