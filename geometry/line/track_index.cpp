#include "geometry/line/track_index.h"

#include <cassert>
#include <tuple>

namespace stipple {
namespace {

std::vector<Segment3> segments_of(std::span<const Track> tracks) {
  std::vector<Segment3> segments;
  for (const Track& track : tracks) {
    for (std::size_t i = 1; i < track.vertices.size(); ++i) segments.push_back({track.vertex(i - 1), track.vertex(i)});
  }
  return segments;
}

}  // namespace

TrackIndex::TrackIndex(std::span<const Track> tracks, double tolerance) : tracks_(tracks), tolerance_(tolerance) {
  for (std::size_t t = 0; t < tracks.size(); ++t) {
    for (std::size_t i = 0; i + 1 < tracks[t].vertices.size(); ++i) {
      places_.push_back({t, i});
      segments_.push_back({tracks[t].vertices[i], tracks[t].vertices[i + 1]});
    }
  }
  index_ = SegmentIndex(segments_);
}

TrackIndex::Foot TrackIndex::nearest(Vec2 p) const {
  assert(!segments_.empty());
  return foot(p, index_.nearest(p).value_or(SegmentIndex::Nearest{0, 0}).id);
}

TrackIndex::Foot TrackIndex::foot(Vec2 p, std::size_t id) const {
  const Segment& segment = segments_[id];
  const auto [t, i] = places_[id];
  const std::vector<double>& along = tracks_[t].along;
  const double fraction = segment.fraction_of(p);
  const double give = tolerance_ / segment.length();
  const bool past_end = (i == 0 && fraction < -give && is_free(segment.a, id)) ||
                        (i + 2 == along.size() && fraction > 1 + give && is_free(segment.b, id));
  return {t, std::lerp(along[i], along[i + 1], std::clamp(fraction, 0.0, 1.0)), segment.distance(p), past_end};
}

bool TrackIndex::is_free(Vec2 end, std::size_t id) const {
  const Segment& own = segments_[id];
  const Vec2 inward = (end == own.a ? own.b : own.a) - end;
  bool free = true;
  index_.visit(Box{end, end}.grown(tolerance_), [&](std::size_t other, const Segment& segment) {
    const bool neighbour = places_[other].track == places_[id].track && other + 1 >= id && other <= id + 1;
    if (neighbour || segment.distance(end) > tolerance_) return;
    // A line that only goes back the same way, such as a second pass, does not carry the transect on.
    for (const Vec2 away : {segment.a - end, segment.b - end}) {
      if (norm(away) > tolerance_ && dot(away, inward) < (1 - kMargin) * norm(away) * norm(inward)) free = false;
    }
  });
  return free;
}

std::vector<TrackIndex::Crossing> TrackIndex::crossings(std::span<const Path> trace) const {
  // Find every contact between a segment of the trace and one of a track.
  std::vector<Crossing> contacts;
  for (const Path& part : trace) {
    for (std::size_t k = 0; k + 1 < part.size(); ++k) {
      const Segment piece{part[k], part[k + 1]};
      if (piece.a == piece.b) continue;
      index_.visit(piece.box().grown(tolerance_), [&](std::size_t id, const Segment& segment) {
        const auto met = meeting(segment, piece, tolerance_);
        if (!met) return;
        const auto [t, i] = places_[id];
        const auto along = [&, t = t, i = i](double f) {
          return std::lerp(tracks_[t].along[i], tracks_[t].along[i + 1], f);
        };
        const double sine =
            std::abs(cross(segment.b - segment.a, piece.b - piece.a)) / segment.length() / piece.length();
        const bool at_vertex = std::min(segment.distance(piece.a), segment.distance(piece.b)) <= tolerance_;
        contacts.push_back({t, {along(met->from), along(met->to)}, sine, at_vertex, piece.b - piece.a});
      });
    }
  }
  std::sort(contacts.begin(), contacts.end(), [](const Crossing& a, const Crossing& b) {
    return std::tie(a.track, a.along.from) < std::tie(b.track, b.along.from);
  });

  // Contacts that touch on one track are one crossing.
  std::vector<Crossing> merged;
  for (const Crossing& contact : contacts) {
    if (merged.empty() || merged.back().track != contact.track ||
        contact.along.from > merged.back().along.to + 4 * tolerance_) {
      merged.push_back(contact);
      continue;
    }
    Crossing& last = merged.back();
    last.along.to = std::max(last.along.to, contact.along.to);
    if (contact.sine > last.sine) last.direction = contact.direction;
    last.sine = last.along.length() > 4 * tolerance_ ? 0 : std::max(last.sine, contact.sine);
  }

  // A contact at a track's end is dropped if another one already stands for that place.
  const auto holds = [&](const Crossing& crossing, Vec2 p) {
    const Track& track = tracks_[crossing.track];
    return std::min(norm(track.point_at(crossing.along.from) - p), norm(track.point_at(crossing.along.to) - p)) <=
           4 * tolerance_;
  };
  for (std::size_t i = merged.size(); i-- > 0;) {
    const Path& line = tracks_[merged[i].track].vertices;
    const bool shared = std::any_of(merged.begin(), merged.end(), [&](const Crossing& other) {
      const auto both_hold = [&](Vec2 end) { return holds(merged[i], end) && holds(other, end); };
      return &other != &merged[i] && (both_hold(line.front()) || both_hold(line.back()));
    });
    if (shared) merged.erase(merged.begin() + static_cast<std::ptrdiff_t>(i));
  }
  return merged;
}

TrackIndex::Overlap TrackIndex::overlap() const {
  // At a sharp corner, neighbours stay within the tolerance for some way.
  constexpr double kLeastRun = 1000;

  // Each segment loses, once only, the parts that it shares with earlier segments.
  Overlap found;
  for (std::size_t id = 1; id < segments_.size(); ++id) {
    const Segment& segment = segments_[id];
    const double length = segment.length();
    std::vector<Interval> alone{{0, 1}};
    index_.visit(segment.box().grown(tolerance_), [&](std::size_t other, const Segment& earlier) {
      const auto shared = other < id && !alone.empty() ? meeting(segment, earlier, tolerance_) : std::nullopt;
      if (!shared || shared->length() * length <= std::clamp(length / 2, 4 * tolerance_, kLeastRun * tolerance_))
        return;
      if (found.length == 0) found = {0, places_[id].track, places_[other].track};
      for (const Interval part : alone) found.length += part.length() * length;
      alone = subtract(alone, *shared, 0);
      for (const Interval part : alone) found.length -= part.length() * length;
    });
  }
  return found;
}

std::size_t TrackIndex::junctions() const {
  Path found;
  for (const Track& track : tracks_) {
    for (const Vec2 end : {track.vertices.front(), track.vertices.back()}) {
      // Collect the distinct directions in which lines leave this end.
      Path ways;
      Vec2 least = end;  // The ends that meet here may differ by the tolerance, and all find the same least one.
      index_.visit(Box{end, end}.grown(tolerance_), [&](std::size_t, const Segment& segment) {
        if (segment.distance(end) > tolerance_) return;
        for (const Vec2 vertex : {segment.a, segment.b}) {
          if (norm(vertex - end) <= tolerance_) {
            least = std::min(least, vertex);
            continue;
          }
          const Vec2 way = (1 / norm(vertex - end)) * (vertex - end);
          if (std::none_of(ways.begin(), ways.end(), [&](Vec2 other) { return dot(way, other) > 1 - kMargin; }))
            ways.push_back(way);
        }
      });
      if (ways.size() >= 3) found.push_back(least);
    }
  }
  std::sort(found.begin(), found.end());
  return static_cast<std::size_t>(std::unique(found.begin(), found.end()) - found.begin());
}

SlopeTrackIndex::SlopeTrackIndex(std::span<const Track> tracks, double tolerance)
    : tracks_(tracks), tolerance_(tolerance), firsts_{0}, index_(segments_of(tracks)) {
  for (const Track& track : tracks) firsts_.push_back(firsts_.back() + track.vertices.size() - 1);
}

TrackIndex::Foot SlopeTrackIndex::nearest(Vec3 p, std::optional<std::size_t> transect) const {
  const auto first_of = [&](std::size_t wanted) {
    const auto track =
        std::partition_point(tracks_.begin(), tracks_.end(), [&](auto& one) { return one.transect < wanted; });
    return firsts_[static_cast<std::size_t>(track - tracks_.begin())];
  };
  const std::size_t id = transect ? index_.nearest(p, first_of(*transect), first_of(*transect + 1)) : index_.nearest(p);
  const auto t = static_cast<std::size_t>(std::upper_bound(firsts_.begin(), firsts_.end(), id) - firsts_.begin()) - 1;
  const std::size_t i = id - firsts_[t];
  const std::vector<double>& along = tracks_[t].along;
  const double fraction = index_[id].fraction_of(p);
  const double give = tolerance_ / index_[id].length();
  return {t, std::lerp(along[i], along[i + 1], std::clamp(fraction, 0.0, 1.0)), index_[id].distance(p),
          (i == 0 && fraction < -give) || (i + 2 == along.size() && fraction > 1 + give)};
}

}  // namespace stipple
