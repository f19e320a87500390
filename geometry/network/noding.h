#pragma once

// Noding finds where lines meet, and cuts them there. It is the first step from drawn lines to a Network.

#include <cstddef>
#include <span>
#include <vector>

#include "geometry/line/track.h"

namespace stipple {

/// This rule says where lines meet. Under `Ends` they meet only end to end. Under `Vertices` they also meet at a shared
/// vertex, and where the end of one touches another anywhere. Under `Crossings` they also meet wherever they cross.
enum class Junctions { Ends, Vertices, Crossings };

/// A stop is a position on the lines as they were drawn: the index of a line, and a distance as in its Track::along.
struct Stop {
  std::size_t line = 0;
  double along = 0;
};

/// A join declares two stops to be one place, however far apart they are drawn.
struct Join {
  Stop from;
  Stop to;
};

/// A link is the part of a line between two consecutive meetings. A meeting is a place where lines end or are joined.
struct Link {
  std::size_t line = 0;
  Interval span;
  std::size_t from = 0;  ///< The link starts at this meeting, and ends at the meeting `to`.
  std::size_t to = 0;
  /// This is the link's own index, unless it is drawn twice or has shrunk to a point. Then it is the index of the link
  /// that stands for it.
  std::size_t twin = 0;
  Interval on_twin{0, 1};  ///< The link's start and end lie at these fractions of its twin.

  bool is_speck() const { return on_twin.length() == 0; }
};

/// This is the result of cutting lines at their meetings.
struct Noding {
  std::vector<Link> links;     ///< They are in order of line, and then of distance along it.
  std::size_t meetings = 0;    ///< The meetings are numbered from 0 up to this count.
  std::size_t side_roads = 0;  ///< So many ends were joined to a line between that line's ends.
  std::size_t crossings = 0;   ///< So many crossings on one level lie away from any vertex, be they meetings or not.
  std::size_t overpasses = 0;  ///< So many meetings were split by level.
  double doubled_length = 0;   ///< This is the total length of the links that repeat an earlier one.

  /// Cuts the lines wherever the rule makes them meet, and also at the given `joins`. Things within `tolerance` touch.
  /// There must be a line, and every line must have a positive length.
  ///
  /// Each end, and each contact that the rule accepts, becomes a join. The joins' stops are sorted along the lines, and
  /// those that are joined or nearly equal are merged into meetings. Links between the same two meetings are then
  /// compared, to find those drawn twice. With an index of the segments, all this takes about O(n log n).
  ///
  /// Where lines of several levels each pass through a meeting, it is split by level. A line that only ends there, as a
  /// ramp does, meets what it touches whatever its level.
  static Noding of(std::span<const Track> lines, Junctions rule, double tolerance, std::vector<Join> joins = {});

  /// Returns the index of the link that holds a stop, and the earlier one at a meeting.
  std::size_t link_at(Stop stop) const;
};

/// Indexes the segments of some lines, leaving out those of no length. The lines must outlive it.
class LineSegments {
 public:
  explicit LineSegments(std::span<const Track> lines);

  const std::vector<Segment>& segments() const { return segments_; }
  const SegmentIndex& index() const { return index_; }
  /// Returns the stop at a fraction of a segment. The fraction is clamped to [0, 1].
  Stop stop_at(std::size_t segment, double fraction) const;
  Stop nearest_on(std::size_t segment, Vec2 p) const { return stop_at(segment, segments_[segment].fraction_of(p)); }

 private:
  std::span<const Track> lines_;
  std::vector<Segment> segments_;
  /// This holds each segment's line, and the index in that line of its first vertex.
  std::vector<std::pair<std::size_t, std::size_t>> starts_;
  SegmentIndex index_;
};

}  // namespace stipple
