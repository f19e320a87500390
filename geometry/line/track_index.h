#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "geometry/index/segment_index.h"
#include "geometry/line/track.h"

namespace stipple {

/// Places points and crossing lines on tracks, in plan. It is safe to query from many threads.
class TrackIndex {
 public:
  /// A foot is the place on a track that is nearest to a point.
  struct Foot {
    std::size_t track;
    double along;     ///< This is the distance along the track's transect.
    double off_line;  ///< This is the distance from the point to the foot.
    bool past_end;    ///< The point lies beyond an end of the track, and no line goes on from that end.
  };

  /// A crossing is one unbroken contact between a track and a trace, which is a line such as a mapped fracture.
  struct Crossing {
    std::size_t track = 0;
    Interval along{};              ///< It has no length, unless the trace runs along the track.
    double sine = 0;               ///< This is the sine of the angle between the two, and 0 if they run together.
    bool at_trace_vertex = false;  ///< A vertex of the trace touches the track, so the trace may not pass through.
    Vec2 direction{};              ///< The trace runs this way there.
  };

  /// This describes where the tracks run along each other or themselves.
  struct Overlap {
    double length = 0;        ///< This much line runs along some earlier part of the lines.
    std::size_t track = 0;    ///< This is the first track that does so.
    std::size_t earlier = 0;  ///< This is the track that it runs along.
  };

  /// The tracks must have vertices, come in order of transect, and outlive the index. Things within `tolerance` touch.
  TrackIndex(std::span<const Track> tracks, double tolerance);

  /// Returns the nearest place on any track, and the first if several are equally near. There must be a track.
  Foot nearest(Vec2 p) const;
  /// Returns the nearest place on the tracks whose index `accepts` is true of, unless it is farther than `limit`.
  template <class Accepts>
  std::optional<Foot> nearest_of(Vec2 p, const Accepts& accepts, double limit = kInfinity) const {
    const auto found = index_.nearest_of(
        p, [&](std::size_t id) { return accepts(places_[id].track); }, limit);
    return found ? std::optional(foot(p, found->id)) : std::nullopt;
  }

  /// Returns one crossing for each unbroken contact between the parts of a trace and a track, in order of track and
  /// distance. A contact at the place where tracks meet end on is returned once only.
  std::vector<Crossing> crossings(std::span<const Path> trace) const;

  /// Counts the places where a track ends and lines leave in three or more directions.
  std::size_t junctions() const;
  Overlap overlap() const;

 private:
  struct Place {
    std::size_t track;
    std::size_t vertex;
  };

  Foot foot(Vec2 p, std::size_t id) const;
  /// Returns whether no line goes on from this end of the segment `id`.
  bool is_free(Vec2 end, std::size_t id) const;

  std::span<const Track> tracks_;
  double tolerance_;
  std::vector<Place> places_;
  std::vector<Segment> segments_;
  SegmentIndex index_;
};

/// Places points on tracks that have heights, by distance in three dimensions. It is safe to query from many threads.
class SlopeTrackIndex {
 public:
  /// The tracks must meet the same conditions as for a TrackIndex.
  SlopeTrackIndex(std::span<const Track> tracks, double tolerance);

  /// Returns the nearest place on one transect, or on any. A point beyond an end of a track is `past_end` even if
  /// another line goes on from there.
  TrackIndex::Foot nearest(Vec3 p, std::optional<std::size_t> transect) const;

 private:
  std::span<const Track> tracks_;
  double tolerance_;
  /// This holds the id of each track's first segment, and then the number of segments.
  std::vector<std::size_t> firsts_;
  SlopeIndex index_;
};

}  // namespace stipple
