#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "core/estimators/line/line_pairs.h"
#include "core/inputs/transects/survey.h"

namespace stipple {

enum class EventStatus : std::uint8_t {
  Used,
  NoPosition,
  NoWeight,
  UnknownTransect,
  NoCrossing,
  TooFar,
  PastEnd,
  OutsideWindow,
  Excluded,
  NoTime,
  NoOrientation,
  NoOffset,
};

/// Returns the word for the `status` field.
std::string_view status_name(EventStatus status);

/// An input event and where it fell. A trace gives one for each crossing.
struct Event {
  static constexpr std::uint32_t kNone = UINT32_MAX;

  double distance = kNull;
  std::uint32_t record = 0;
  std::uint32_t track = kNone;
  std::uint32_t stretch = kNone;  ///< Only an event that is used has one.
  EventStatus status = EventStatus::Used;
};

/// What every analysis of events on lines starts from.
struct TransectEvents {
  Survey survey;
  std::vector<Event> events{};  ///< They are in the order of the input, and include those that are not used.
  /// These have an entry for each event, or none. The points are in the measuring frame, and have heights only if they
  /// were placed by those.
  std::vector<double> weights{};
  std::vector<double> off_line{};
  std::vector<Vec2> points{};
  std::vector<double> heights{};
  /// If events are weighed by their angle to the line, these are each one's pole and the sine of that angle.
  std::vector<Vec3> poles{};
  std::vector<double> sines{};
  bool has_places = true;      ///< If not, the events only name their line, and stand at its start.
  bool names_lines = false;    ///< If so, the events have the field that names the lines.
  bool knows_unit = true;      ///< If not, nothing but the events says what unit the lines' lengths are in.
  std::string unknown_name{};  ///< This is the first name that events give and no line has.
  Crs crs{};                   ///< The points were written in this.
  EventColumns columns{};      ///< An event's `record` is its row in these.
  std::size_t layer_rows = 0;  ///< The layer has so many rows without the filter, if they were counted.

  /// Reads transects and events, puts each event on its stretch, and reports all that it drops or assumes.
  static TransectEvents read(EventSettings settings, Monitor& monitor);

  /// Returns the events that are used on each stretch of the survey, sorted with their columns.
  Stretches on_stretches(bool with_rows) const;
};

}  // namespace stipple
