#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/inputs/points/coordinate_columns.h"

namespace stipple {

/// Points as they are stored. A feature without a position keeps its place, as a null point.
struct PointRecords {
  std::vector<Vec2> points;

  /// This holds the Z value of each point if those are asked for and any is other than 0. Otherwise it is empty.
  std::vector<double> heights;

  std::optional<Unit> height_unit;  ///< The column of heights states this unit.
  Crs crs;                          ///< The source declares this CRS.
  bool named_degrees = false;       ///< If so, the columns are named, or written, as longitude and latitude.
  std::optional<Unit> unit;         ///< The columns of coordinates state this unit.
  std::size_t other_shapes = 0;     ///< This many features are lines or polygons, and so have no position.

  /// This many points lie far from all the others. Up to five are listed, each with the label of its row.
  std::size_t stray_count = 0;
  std::vector<std::pair<Vec2, std::string>> strays;
};

/// Returns how many entries of PointRecords::points a feature with these shapes takes: one for each of its points, or a
/// single null one if it has none. Every scan of a source's shapes counts by this, so that the scans stay in step.
inline std::size_t entries_for(const Shapes& shapes) { return std::max<std::size_t>(shapes.points.size(), 1); }

/// Returns what to look for in a dataset of points. `columns` are those read besides the coordinates. The reading must
/// outlive the result.
Sought sought_points(const Reading& reading, std::vector<std::string> columns = {});

/// Returns whether the source has points, or has no geometry but has columns of coordinates.
bool has_points(Source& source, const Reading& reading);

/// Reads all points. `each` is called once for each entry of the result, so several times for a multipoint, and may
/// read the `needed` fields. Without it the quickest way is taken. Throws DataError if a coordinate cannot be read, or
/// if the source holds only lines or polygons.
PointRecords read_points(Source& source, const Reading& reading, Monitor& monitor,
                         const std::vector<std::size_t>& needed = {}, const std::function<void(const Row&)>& each = {});

/// Warns of the points that lie far from all the others, if there are any. `effect` says what they do to the result.
void warn_of_strays(const PointRecords& records, std::string_view effect, Monitor& monitor);

inline std::size_t count_zeros(const std::vector<double>& weights) {
  return static_cast<std::size_t>(std::count(weights.begin(), weights.end(), 0.0));
}
void warn_of_zero_weights(std::size_t count, std::string_view noun, Monitor& monitor);

/// Returns the weight in a field, or null if it is blank. Throws DataError unless it is a number from 0 to kLargest.
double read_weight(const Row& row, std::size_t field);

/// Returns the CRS that the points are in, and says what it assumes. That is the one that they declare, or else the one
/// that the user states, or else that of the `companion` data. Columns of longitude and latitude mean WGS 84 rather
/// than the companion's CRS, unless that is geographic too. Throws DataError if the coordinates, or the unit of their
/// columns, cannot be in that CRS.
Crs crs_of_points(const PointRecords& records, const std::string& name, const Crs& companion, const Reading& reading,
                  Monitor& monitor);

/// Returns the declared CRS, unless that is in degrees, the points cannot be, and the user states another. GeoJSON
/// declares WGS 84 by saying nothing, whatever its coordinates are.
Crs believable_crs(const Crs& declared, std::span<const Vec2> points, const Reading& reading);

/// Transforms the points from `crs` into the frame, or without a CRS converts them from the unit of their columns. The
/// heights are converted to the frame's unit too.
void bring_into_frame(PointRecords& records, const Crs& crs, const std::string& name, const Frame& frame,
                      Monitor& monitor);

}  // namespace stipple
