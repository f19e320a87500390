#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/inputs/transects/transect_records.h"
#include "core/io/crs/frame.h"
#include "geometry/line/track.h"

namespace stipple {

/// Transects in the measuring frame, cut into the stretches that were observed.
struct Survey {
  /// An interval of distance on one of the tracks. Events are expected on it in proportion to its length times its
  /// exposure.
  struct Part {
    std::size_t track = 0;
    Interval span;
    double exposure = 1;
  };

  Frame frame;
  Unit unit;  ///< Distances along the tracks are in this. It is the frame's unit, unless they are measures.
  std::vector<std::string> ids;                  ///< Each transect has its name here.
  std::vector<Road> roads;                       ///< On a network each also has its road.
  std::vector<std::optional<Heading>> headings;  ///< Each has the heading that was given for it, if one was.
  std::vector<Track> tracks;                     ///< These are in order of transect, and then of distance.
  std::vector<Part> stretches;                   ///< These are in the same order, and there is at least one.
  std::shared_ptr<const Window> window;
  std::shared_ptr<const Window> excluded;
  double rounding = 0;   ///< Two distances that differ by no more than this are the same.
  double tolerance = 0;  ///< Two places that are no farther apart than this touch.

  /// Lays out the transects, of which there must be at least one. It cuts them to the window, and takes out what is
  /// excluded or has an exposure of 0. `crs` is that of the lines, and `stated` is the unit of the events' distances if
  /// they give one. Throws DataError if no length is left, and UsageError if the settings do not suit the transects.
  Survey(const TransectRecords& records, const Crs& crs, const std::optional<Unit>& stated,
         const SurveySettings& settings, Monitor& monitor);

  /// Returns whether the transects are lines on a map, and not bare lengths.
  bool drawn() const { return !tracks[0].vertices.empty(); }

  /// Returns whether any track runs straight down for some way, and so has no direction in plan there.
  bool has_verticals() const;

  /// Returns the unit vector along a track, which must be drawn or have been given a heading.
  Vec3 heading_at(const Track& track, double distance) const {
    const std::optional<Heading>& given = headings[track.transect];
    return given ? given->vector() : track.heading_at(distance);
  }

  const Road& road_of(const Track& track) const { return roads[track.transect]; }
  std::size_t transect_of(const Part& stretch) const { return tracks[stretch.track].transect; }

 private:
  void cut(const std::vector<Part>& sections, const Crs& crs, const SurveySettings& settings, Monitor& monitor);
};

}  // namespace stipple
