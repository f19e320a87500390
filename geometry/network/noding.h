#pragma once

// Finds where lines meet, and cuts them there.

#include <cstddef>
#include <span>
#include <vector>

#include "geometry/line/track.h"

namespace stipple {

/// Lines meet at their ends alone; also at shared vertices and where an end touches a line; or wherever they cross.
enum class Junctions { Ends, Vertices, Crossings };

/// A distance along a line.
struct Stop {
  std::size_t line = 0;
  double along = 0;
};

/// Two stops that are one place.
struct Join {
  Stop from;
  Stop to;
};

/// A part of a line between two meetings.
struct Link {
  std::size_t line = 0;
  Interval span;
  std::size_t from = 0;  ///< The meetings at its ends.
  std::size_t to = 0;
  /// Itself; or the link that stands for it, if it is drawn twice or has shrunk to a point.
  std::size_t twin = 0;
  Interval on_twin{0, 1};  ///< Where its ends are on that, as fractions.
};

struct Noding {
  std::vector<Link> links;  ///< In order of line, then of distance.
  std::size_t meetings = 0;
  std::size_t side_roads = 0;  ///< Ends that touch a line between its ends.
  std::size_t crossings = 0;   ///< Away from any vertex. They are counted whether or not they are meetings.
  double doubled_length = 0;

  /// Things within `tolerance` touch. The `joins` are made besides.
  static Noding of(std::span<const Track> lines, Junctions rule, double tolerance, std::vector<Join> joins = {});
};

/// The segments of some lines, to find those near a place.
class LineSegments {
 public:
  explicit LineSegments(std::span<const Track> lines);

  const std::vector<Segment>& segments() const { return segments_; }
  const SegmentIndex& index() const { return index_; }
  Stop stop_at(std::size_t segment, double fraction) const;
  Stop nearest_on(std::size_t segment, Vec2 p) const { return stop_at(segment, segments_[segment].fraction_of(p)); }

 private:
  std::span<const Track> lines_;
  std::vector<Segment> segments_;
  std::vector<std::pair<std::size_t, std::size_t>> starts_;  ///< Of each segment: its line and its first vertex.
  SegmentIndex index_;
};

}  // namespace stipple
