#pragma once

#include "core/inputs/transects/survey.h"
#include "geometry/network/network.h"

namespace stipple {
namespace option {

inline constexpr Dataset kNetwork{{.name = "network",
                                   .type = Vector,
                                   .label = "Network",
                                   .help = "The lines of a network, such as roads or rivers.",
                                   .holds = "line"},
                                  "network_layer",
                                  "network_where"};

/// The choices are in the order of the Junctions enumeration.
inline constexpr Option kJunctions{
    .name = "junctions",
    .type = Choice,
    .label = "Lines meet at",
    .help =
        "Lines meet at their ends alone; also at shared vertices and where an end touches a line; or at all crossings.",
    .fallback = "vertices",
    .words = "ends vertices crossings"};
inline constexpr Option kJoin{
    .name = "join",
    .type = Length,
    .label = "Gap to close",
    .help = "A free end this near to a line is joined to it. Default: the rounding of coordinates.",
    .least = 0};

}  // namespace option

/// Returns the settings for reading the lines of a network. Throws UsageError.
SurveySettings network_lines(const Arguments& args, const option::Dataset& lines);

/// How lines become a network.
struct JoinSettings {
  Junctions junctions = Junctions::Vertices;
  NamedValue join;  ///< A free end is joined to a line within this length of it.

  static JoinSettings from(const Arguments& args);
};

/// Returns the network whose lines are the survey's stretches, in their order. It says what it joins, and warns of free
/// ends that nearly meet a line. Throws DataError if the gap to close is longer than the mean edge.
Network network_of(const Survey& survey, const JoinSettings& settings, Monitor& monitor);

}  // namespace stipple
