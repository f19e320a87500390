#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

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
};

/// The value of the `status` field.
std::string_view status_name(EventStatus status);

/// An input event and where it fell. A trace gives one for each crossing.
struct Event {
  static constexpr std::uint32_t kNone = UINT32_MAX;

  double distance = kNull;
  std::uint32_t record = 0;
  std::uint32_t track = kNone;
  std::uint32_t stretch = kNone;  ///< If used.
  EventStatus status = EventStatus::Used;
};

/// What the transect analysis starts from.
struct TransectEvents {
  Survey survey;
  std::vector<Event> events;
  /// These have an entry for each event, or none.
  std::vector<double> weights;
  std::vector<double> off_line;
  std::vector<Vec2> points;  ///< In the frame.
  /// The feature id of each record, if asked for.
  std::vector<std::int64_t> ids;
  std::vector<double> heights{};  ///< Of the points, if they were placed by those.
  std::string name{};             ///< Of their layer, for messages.
  std::size_t layer_rows = 0;     ///< Before the filter, if they were counted.

  /// Reads transects and events, puts each event on its stretch, and reports all that it drops or assumes.
  static TransectEvents read(bool with_ids, const EventSettings& settings, Monitor& monitor);
};

}  // namespace stipple
