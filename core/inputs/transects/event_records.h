#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/inputs/points/point_records.h"
#include "core/inputs/transects/transect_records.h"

namespace stipple {

/// Events as they are stored: distances, points or traces. The columns that are not empty have one entry per record.
struct EventRecords {
  enum class Form { Distances, Points, Traces };
  static constexpr std::uint32_t kNoName = UINT32_MAX;

  std::string name;
  Form form = Form::Points;
  std::size_t size = 0;

  std::vector<double> distances;
  bool chainages = false;
  PointRecords located;  ///< Also holds the CRS of traces, and the unit of distances.
  std::vector<std::vector<Path>> traces;

  std::vector<double> weights;
  std::vector<std::int64_t> ids;
  std::size_t layer_rows = 0;  ///< Before the filter, if they were counted.
  /// The transect that each record names, as a place in `transect_names`.
  std::vector<std::uint32_t> named;
  std::vector<std::string> transect_names;

  static EventRecords read(const TransectRecords& transects, bool with_ids, const EventSettings& settings,
                           Monitor& monitor);
};

}  // namespace stipple
