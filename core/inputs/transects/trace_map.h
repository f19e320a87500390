#pragma once

#include "core/inputs/transects/event_records.h"
#include "geometry/plane/window.h"

namespace stipple {

/// Mapped traces and the area that was mapped, with no line across them yet.
struct TraceMap {
  EventRecords records;  ///< These are as they were stored.
  Frame frame{};
  std::shared_ptr<const Window> window{};
  /// Each record has its length in the window, times any weight, and the pole of its main direction there.
  std::vector<double> lengths{};
  std::vector<Vec3> poles{};

  /// Without a window it takes the traces' hull, and says so. Throws DataError if no trace is in the window.
  static TraceMap read(const EventSettings& settings, Monitor& monitor);

  /// Lays parallel lines over the window, centred on it and cut to it. They are in the CRS of the traces.
  TransectRecords scanlines(const ScanlineSettings& settings, Monitor& monitor) const;
};

}  // namespace stipple
