#pragma once

#include <cstddef>
#include <vector>

#include "geometry/line/slope.h"
#include "geometry/plane/window.h"

namespace stipple {

/// An unbroken part of a transect, with the distance along the transect at each vertex. A transect without geometry
/// has one track with no vertices and two distances.
struct Track {
  std::size_t transect = 0;
  Path vertices;
  std::vector<double> along;
  /// Of each vertex, if distances are measured along the slope. Neighbouring vertices may then be at one place in plan.
  std::vector<double> heights{};

  Vec3 vertex(std::size_t i) const { return {vertices[i].x, vertices[i].y, heights.empty() ? 0 : heights[i]}; }
  Interval span() const { return {along.front(), along.back()}; }
  Vec2 point_at(double distance) const;
  /// The part of the line between two distances.
  Path between(Interval part) const;
  /// The heights of what point_at() and between() give, or none if the track has none.
  std::vector<double> height_at(double distance) const;
  std::vector<double> heights_between(Interval part) const;
};

/// Joins parts whose ends lie within `tolerance`, turning them round where needed. A joined line keeps the direction
/// of its first part, unless that part lies last and against the others. Repeated vertices are removed, and so are
/// parts of no length.
std::vector<Path3> join_parts(std::vector<Path3> parts, double tolerance);

/// The intervals of a track that lie in the window, boundary included, in rising order.
std::vector<Interval> intervals_inside(const Track& track, const Window& window);

/// What is left of sorted, disjoint intervals after `cut`. Remains no longer than `tolerance` are dropped.
std::vector<Interval> subtract(const std::vector<Interval>& intervals, Interval cut, double tolerance);

/// Where segment `a` meets `b`, within `tolerance`, as fractions of `a`: one point, or an interval if they overlap.
std::optional<Interval> meeting(const Segment& a, const Segment& b, double tolerance);

}  // namespace stipple
