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
  struct Part {
    std::size_t track = 0;
    Interval span;
    double exposure = 1;
  };

  Frame frame;
  Unit unit;  ///< Of distances along the tracks. It is the frame's, unless they are measures.
  std::vector<std::string> ids;
  std::vector<Track> tracks;    ///< In order of transect, then of distance.
  std::vector<Part> stretches;  ///< In the same order.
  std::shared_ptr<const Window> window;
  std::shared_ptr<const Window> excluded;
  double rounding = 0;   ///< Distances that differ by no more are the same.
  double tolerance = 0;  ///< Places that differ by no more touch.

  /// `crs` is that of the lines, and `stated` the unit of the events' distances if they give one.
  Survey(const TransectRecords& records, const Crs& crs, const std::optional<Unit>& stated,
         const SurveySettings& settings, Monitor& monitor);

  bool drawn() const { return !tracks[0].vertices.empty(); }
  /// Whether any track runs straight down for some way, and so has no direction in plan there.
  bool has_verticals() const;
  std::size_t transect_of(const Part& stretch) const { return tracks[stretch.track].transect; }

 private:
  void cut(const std::vector<Part>& sections, const Crs& crs, const SurveySettings& settings, Monitor& monitor);
};

}  // namespace stipple
