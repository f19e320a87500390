#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/inputs/points/point_records.h"
#include "core/inputs/transects/transect_records.h"

namespace stipple {

/// Events as they are stored: distances, points or traces. The columns that are not empty have one entry per record.
struct EventRecords {
  /// Sightings that have offsets may only name their line.
  enum class Form { Distances, Points, Traces, Names };
  static constexpr std::uint32_t kNoName = UINT32_MAX;

  std::string name;
  Form form = Form::Points;
  std::size_t size = 0;

  std::vector<double> distances;
  bool chainages = false;
  PointRecords located;  ///< It also holds the CRS of traces, and the unit of distances.
  std::vector<std::vector<Path>> traces;

  EventColumns columns;
  std::size_t layer_rows = 0;  ///< The layer has so many rows without the filter, if they were counted.
  /// This gives the transect that each record names, as an index of `transect_names`.
  std::vector<std::uint32_t> named;
  std::vector<std::string> transect_names;

  static EventRecords read(const TransectRecords& transects, const EventSettings& settings, Monitor& monitor);
};

}  // namespace stipple
