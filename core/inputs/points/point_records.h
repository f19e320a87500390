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

  /// The Z value of each, if those are asked for and any is other than 0.
  std::vector<double> heights;
  std::optional<Unit> height_unit;  ///< As their column states it.
  Crs crs;                          ///< As declared.
  bool named_degrees = false;       ///< Their columns are named, or written, as longitude and latitude.
  std::optional<Unit> unit;         ///< As their columns state it.
  std::size_t other_shapes = 0;     ///< Features that are lines or polygons, and so have no position.

  /// Points far from all the others: how many, and the first few with their rows.
  std::size_t stray_count = 0;
  std::vector<std::pair<Vec2, std::string>> strays;
};

/// Returns how many entries of PointRecords::points a feature with these shapes takes: one for each of its points, or a
/// single null one if it has none. Every scan of a source's shapes counts by this, so that the scans stay in step.
inline std::size_t entries_for(const Shapes& shapes) { return std::max<std::size_t>(shapes.points.size(), 1); }

/// What to look for in a dataset of points. `columns` are those read besides the coordinates.
Sought sought_points(const Reading& reading, std::vector<std::string> columns = {});

/// Whether the source has points, or columns of coordinates.
bool has_points(Source& source, const Reading& reading);

/// Reads all points. `each` is called once per point, so several times for a multipoint, and may read the `needed`
/// fields. Without it the quickest way is taken.
PointRecords read_points(Source& source, const Reading& reading, Monitor& monitor,
                         const std::vector<std::size_t>& needed = {}, const std::function<void(const Row&)>& each = {});

/// `effect` says what they do to the result.
void warn_of_strays(const PointRecords& records, std::string_view effect, Monitor& monitor);

inline std::size_t count_zeros(const std::vector<double>& weights) {
  return static_cast<std::size_t>(std::count(weights.begin(), weights.end(), 0.0));
}
void warn_of_zero_weights(std::size_t count, std::string_view noun, Monitor& monitor);

/// A weight: null if blank. Throws DataError if it is negative or not finite.
double read_weight(const Row& row, std::size_t field, std::string_view noun = "weight");

/// The CRS that the points are in: as declared, else --input-crs, else that of the `companion` data, with a notice;
/// columns named longitude and latitude mean WGS 84 unless the companion is geographic too.
Crs crs_of_points(const PointRecords& records, const std::string& name, const Crs& companion, const Reading& reading,
                  Monitor& monitor);

/// The declared CRS; or --input-crs, if that is in degrees and the points cannot be. GeoJSON declares WGS 84 by saying
/// nothing, whatever its coordinates are.
Crs believable_crs(const Crs& declared, std::span<const Vec2> points, const Reading& reading);

/// Transforms the points from `crs`, or without one converts them from the unit of their columns.
void bring_into_frame(PointRecords& records, const Crs& crs, const std::string& name, const Frame& frame,
                      Monitor& monitor);

}  // namespace stipple
