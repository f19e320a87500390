#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "geometry/index/segment_index.h"
#include "geometry/line/track.h"

namespace stipple {

/// Places points and crossing lines on tracks. Safe to query from many threads.
class TrackIndex {
 public:
  struct Foot {
    std::size_t track;
    double along;
    double off_line;
    bool past_end;  ///< Beyond an end at which no line goes on.
  };
  struct Crossing {
    std::size_t track = 0;
    Interval along;   ///< Of no length, unless the trace runs along the track.
    double sine = 0;  ///< Of the angle between them.
    bool at_trace_vertex = false;
  };

  struct Overlap {
    double length = 0;      ///< Of line that runs along an earlier part of the lines.
    std::size_t track = 0;  ///< The first that does, and that which it runs along.
    std::size_t earlier = 0;
  };

  /// The tracks must have vertices, come in order of transect, and outlive the index. Things within `tolerance` touch.
  TrackIndex(std::span<const Track> tracks, double tolerance);

  /// The nearest place on any track; the first of several equally near.
  Foot nearest(Vec2 p) const;
  /// The nearest place on one transect.
  Foot nearest(Vec2 p, std::size_t transect) const;

  /// One crossing for each unbroken contact between the trace and a track, and one only where tracks meet end on.
  std::vector<Crossing> crossings(std::span<const Path> trace) const;

  /// At how many places a track ends and lines leave in three or more directions.
  std::size_t junctions() const;
  Overlap overlap() const;

 private:
  struct Place {
    std::size_t track;
    std::size_t vertex;
  };

  Foot foot(Vec2 p, std::size_t id) const;
  bool is_free(Vec2 end, std::size_t id) const;

  std::span<const Track> tracks_;
  double tolerance_;
  std::vector<Place> places_;
  std::vector<Segment> segments_;
  SegmentIndex index_;
};

/// Places points on tracks that have heights, by their distance in three dimensions. Safe to query from many threads.
class SlopeTrackIndex {
 public:
  /// As for TrackIndex.
  SlopeTrackIndex(std::span<const Track> tracks, double tolerance);

  /// The nearest place on one transect, or on any. Every end of a track counts as free.
  TrackIndex::Foot nearest(Vec3 p, std::optional<std::size_t> transect) const;

 private:
  std::span<const Track> tracks_;
  double tolerance_;
  std::vector<std::size_t> firsts_;  ///< The id of each track's first segment, and then the number of segments.
  SlopeIndex index_;
};

}  // namespace stipple
