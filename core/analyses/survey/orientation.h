#pragma once

#include "core/analyses/shared/lines.h"
#include "core/estimators/survey/joint_sets.h"
#include "core/inputs/transects/terzaghi.h"
#include "core/inputs/transects/trace_map.h"

namespace stipple::orientation {

/// The events come from lines or else from a map of traces.
struct Data {
  std::optional<TransectEvents> placed{};
  std::optional<TraceMap> map{};
  Unit unit{};
  Poles poles{};
  Rows rows{};          ///< Each pole is that of this event on the lines, or of this trace.
  double measure = 0;   ///< This is the length that was logged, or the area that was mapped.
  Headings headings{};  ///< A map has none.
};

/// Returns a phrase such as "dips 80° towards 150°", or of traces "runs towards 60°".
std::string attitude_text(Vec3 pole, bool of_traces);
/// Returns the azimuth of a trace, from 0 up to 180.
inline double trend_of(Vec3 pole) { return wrapped(Heading::of(pole).azimuth - 90, 180); }

/// Draws a stereonet, or a rose of traces.
Figure draw(const Data& data, const JointSets& found);

}  // namespace stipple::orientation
