#pragma once

#include "core/inputs/transects/event_records.h"
#include "core/inputs/transects/transect_events.h"

namespace stipple {

/// Moves the records, which are in `crs`, into `out` as events, each with its stretch of out.survey or the reason why
/// it has none. Traces stay in the records, and are brought into the frame.
void place_events(EventRecords& records, const Crs& crs, TransectEvents& out, const EventSettings& settings,
                  Monitor& monitor);

}  // namespace stipple
