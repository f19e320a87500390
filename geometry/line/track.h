#pragma once

#include <cstddef>
#include <vector>

#include "geometry/line/slope.h"
#include "geometry/plane/window.h"

namespace stipple {

/// A track is an unbroken part of a transect. A transect without geometry has one track with no vertices and two
/// distances, of which only span() may be asked.
struct Track {
  std::size_t transect = 0;
  Path vertices;
  std::vector<double> along;  ///< This is the distance along the transect at each vertex, in rising order.
  /// This is the height of each vertex if distances are measured along the slope, and is otherwise empty. With heights,
  /// neighbouring vertices may be at one place in plan.
  std::vector<double> heights{};
  std::size_t level = 0;  ///< In a network, lines on different levels pass over one another. The ground is 0.

  Vec3 vertex(std::size_t i) const { return {vertices[i].x, vertices[i].y, heights.empty() ? 0 : heights[i]}; }
  Interval span() const { return {along.front(), along.back()}; }
  /// Returns the point at a distance along the transect. Beyond span(), it extends the first or the last segment.
  Vec2 point_at(double distance) const;
  /// Returns the unit vector along the line at a distance. It is level if the track has no heights.
  Vec3 heading_at(double distance) const;
  /// Returns the part of the line between two distances along the transect.
  Path between(Interval part) const;
  /// These return the heights of what point_at() and between() give, or nothing if the track has no heights.
  std::vector<double> height_at(double distance) const;
  std::vector<double> heights_between(Interval part) const;
};

/// Joins parts whose ends lie within `tolerance`, turning them round where needed. A joined line keeps the direction
/// of its first part, unless that part lies last and against the others. Repeated vertices are removed, and so are
/// parts of no length.
std::vector<Path3> join_parts(std::vector<Path3> parts, double tolerance);

/// Returns the intervals of distance over which a track lies in the window, boundary included, in rising order. A mere
/// touch gives no interval.
std::vector<Interval> intervals_inside(const Track& track, const Window& window);

/// Returns what is left of sorted, disjoint intervals without `cut`. Remains no longer than `tolerance` are dropped.
std::vector<Interval> subtract(const std::vector<Interval>& intervals, Interval cut, double tolerance);

/// Returns where segment `a` comes within `tolerance` of an end of `b`, or the reverse, or where they cross. The result
/// is in fractions of `a`, and has a length only if they overlap. Both segments must have a positive length.
std::optional<Interval> meeting(const Segment& a, const Segment& b, double tolerance);

}  // namespace stipple
