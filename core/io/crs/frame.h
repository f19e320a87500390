#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/io/crs/crs.h"
#include "geometry/plane/warp.h"

namespace stipple {

/// What the user says of coordinate systems.
struct CrsSettings {
  NamedValue stated;     ///< This is the CRS of data that declares none, or kNoCrs.
  NamedValue measuring;  ///< This is the CRS to measure in.
  NamedValue unit;       ///< This is the unit of data that has no CRS.

  /// These are the first two settings, parsed. Each is no CRS if its setting is not given.
  Crs stated_crs;
  Crs measuring_crs;

  CrsSettings() = default;

  /// Throws UsageError for an unknown CRS.
  CrsSettings(NamedValue stated_as, NamedValue measuring_as, NamedValue unit_as);
};

/// The flat space that an analysis measures in.
///
/// It is the projected CRS that the user asks for, or else the data's own if that is true to scale within 1% at the
/// data and is not Web Mercator. Data without a CRS, or in a local one, is measured as it stands. Otherwise the frame
/// is metres on the ground: an equal-area projection centred on the data, with lines measured along geodesics.
///
///     const Frame frame(crs, points, crs, std::nullopt, settings, monitor);
///     Transform(crs, frame.measuring()).apply(points);  // Lengths are now in frame.unit().
///     frame.to_output_crs(points);
///
/// Like Crs, it is for one thread.
class Frame {
 public:
  Frame() = default;

  /// `output_crs` is the CRS of the data, in which results come back. `extent` holds vertices that span the survey, in
  /// `extent_crs`. `stated` is the unit that data without a CRS gives for itself. Throws DataError if the settings ask
  /// for a measuring CRS and the data has no CRS, and UsageError if they give a unit to data that has one.
  Frame(Crs output_crs, std::span<const Vec2> extent, const Crs& extent_crs, const std::optional<Unit>& stated,
        const CrsSettings& settings, Monitor& monitor);

  const Crs& output_crs() const { return output_crs_; }
  const Crs& measuring() const { return measuring_; }
  const Unit& unit() const { return unit_; }

  /// Returns the setting by which the user can say what CRS the data is in, for messages to name.
  const NamedValue& crs_setting() const { return crs_setting_; }

  /// Returns how far the frame's scale is from true at the survey: 0.01 means 1%. It is 0 for data that is measured as
  /// it stands, and null if no part of the survey is on the map.
  double scale_error() const { return scale_error_; }

  /// Returns how far apart, in the frame's unit, things that touched in `from` may lie in the frame. That is 2 mm if
  /// they are transformed, since ShapeImport follows a bent edge to about 1 mm, and otherwise 0.
  double slack(const Crs& from) const;

  /// Returns the length in the frame's unit of one unit of Z in `from`, or 1 if either has no CRS.
  double per_height(const Crs& from) const { return from && measuring_ ? unit_.count_in(from.height_metres()) : 1; }

  /// Returns the distance from the start at each vertex of a line in the frame. Where the frame is metres on the
  /// ground, each segment has the length of its geodesic.
  std::vector<double> distances_along(const Path& line) const;

  /// Transforms points in place from the frame to the output CRS.
  void to_output_crs(std::span<Vec2> points) const { to_output().apply(points); }

  /// Returns the way to a CRS and back within a box of the frame. It gives nothing if the two are one, or if the way is
  /// not smooth there, as around a pole.
  std::optional<Reprojection> reprojection(const Box& box, const Crs& crs) const;
  std::optional<Reprojection> reprojection(const Box& box) const { return reprojection(box, output_crs_); }

 private:
  const Transform& to_output() const;

  /// Measures the scale error, and changes the frame to metres on the ground if the measuring CRS is geographic, or is
  /// too far from true and the user has not `insisted` on it.
  void check_scale(std::span<const Vec2> extent, const Crs& extent_crs, bool insisted, Monitor& monitor);

  Crs output_crs_;
  Crs measuring_;
  NamedValue crs_setting_;
  Crs degrees_;  ///< This is set only where the frame is metres on the ground.
  Unit unit_;
  double scale_error_ = 0;
  mutable std::optional<Transform> to_output_;
  std::optional<Transform> to_degrees_;
};

/// Brings shapes from one CRS into a frame, adding vertices where their edges bend on the way.
///
/// In degrees a line follows geodesics. A polygon's edge is straight in longitude and latitude, as a GIS draws it,
/// and takes the short way round; but near or around a pole it is a geodesic too.
class ShapeImport {
 public:
  /// `name` is what messages call the data. Throws DataError if PROJ knows no way from `from` to the frame.
  ShapeImport(const Frame& frame, const Crs& from, std::string name);

  /// These throw DataError if a vertex cannot be transformed. `kept` receives the index in the result of each of the
  /// path's own vertices.
  Path line(const Path& path, std::vector<std::size_t>* kept = nullptr) const { return bring(path, true, kept); }
  Polygon polygon(const Polygon& rings) const;

 private:
  Path bring(const Path& path, bool geodesic, std::vector<std::size_t>* kept = nullptr) const;

  Crs from_;
  Transform transform_;
  double tolerance_;
  std::string name_;
  NamedValue remedy_;
};

}  // namespace stipple
