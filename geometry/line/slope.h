#pragma once

// These are lines in three dimensions, such as boreholes. Heights are in the same unit as x and y, and the plan of a
// thing is its view from above.

#include <cstdint>
#include <vector>

#include "geometry/index/segment_index.h"

namespace stipple {

struct Vec3 {
  double x = 0;
  double y = 0;
  double z = 0;

  Vec2 plan() const { return {x, y}; }
  friend Vec3 operator-(Vec3 a, Vec3 b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
  friend bool operator==(Vec3 a, Vec3 b) = default;
};

inline double dot(Vec3 a, Vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
inline double norm(Vec3 v) { return std::sqrt(dot(v, v)); }

struct Segment3 {
  Vec3 a;
  Vec3 b;

  double length() const { return norm(b - a); }
  Vec3 at(double fraction) const {
    return {std::lerp(a.x, b.x, fraction), std::lerp(a.y, b.y, fraction), std::lerp(a.z, b.z, fraction)};
  }
  /// Returns where p projects onto the segment's line: 0 at a, and 1 at b. It is 0 if the segment has no length.
  double fraction_of(Vec3 p) const { return a == b ? 0 : dot(p - a, b - a) / dot(b - a, b - a); }
  double distance(Vec3 p) const { return norm(p - at(std::clamp(fraction_of(p), 0.0, 1.0))); }
};

using Path3 = std::vector<Vec3>;

Path plan_of(const Path3& line);
/// Returns a line of the plane as one at the height 0.
Path3 level(const Path& line);

/// Leaves out vertices so that the line moves by no more than `tolerance`, by the method of Douglas and Peucker. Its
/// ends stay, and so does the far end of a way there and back.
Path3 simplified(const Path3& line, double tolerance);

/// Finds the nearest of some segments in three dimensions. They may be vertical. A segment's id is its position in the
/// constructor's argument. It is safe to query from many threads.
class SlopeIndex {
 public:
  explicit SlopeIndex(std::vector<Segment3> segments);

  const Segment3& operator[](std::size_t id) const { return segments_[id]; }
  /// Returns the id of the nearest segment among the ids in [first, past), and the lowest id if several are equally
  /// near. That range must hold a segment.
  std::size_t nearest(Vec3 p, std::size_t first = 0, std::size_t past = SIZE_MAX) const;

 private:
  std::vector<Segment3> segments_;
  SegmentIndex plan_;
};

}  // namespace stipple
