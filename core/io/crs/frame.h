#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/io/crs/crs.h"

namespace stipple {

/// What the user says of coordinate systems.
struct CrsSettings {
  NamedValue stated;     ///< The CRS of data that declares none.
  NamedValue measuring;  ///< The CRS to measure in.
  NamedValue unit;       ///< The unit of data that has no CRS.
  Crs stated_crs;
  Crs measuring_crs;

  CrsSettings() = default;
  /// Throws UsageError for an unknown CRS.
  CrsSettings(NamedValue stated_as, NamedValue measuring_as, NamedValue unit_as);
};

/// The flat space that an analysis measures in.
///
/// It is the data's own CRS if that is projected and true to 1% at the data, or none. Otherwise it is metres on the
/// ground: an equal-area projection centred on the data, with lines measured along geodesics.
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
  /// `extent_crs`. `stated` is the unit that data without a CRS gives for itself.
  Frame(Crs output_crs, std::span<const Vec2> extent, const Crs& extent_crs, const std::optional<Unit>& stated,
        const CrsSettings& settings, Monitor& monitor);

  const Crs& output_crs() const { return output_crs_; }
  const Crs& measuring() const { return measuring_; }
  const Unit& unit() const { return unit_; }
  /// By which the user can say what CRS the data is in.
  const NamedValue& crs_setting() const { return crs_setting_; }
  /// How far the frame's scale is from true at the survey: 0.01 for 1%.
  double scale_error() const { return scale_error_; }

  /// How far things that touched in `from` may lie apart in the frame.
  double slack(const Crs& from) const;

  /// What a Z value of 1 in `from` is in the frame's unit.
  double per_height(const Crs& from) const { return from && measuring_ ? unit_.count_in(from.height_metres()) : 1; }

  /// The distance from the start at each vertex of a line in the frame.
  std::vector<double> distances_along(const Path& line) const;

  /// From the frame to the output CRS.
  void to_output_crs(std::span<Vec2> points) const { to_output().apply(points); }

 private:
  const Transform& to_output() const;
  /// Leaves the measuring CRS for the ground unless it is true enough there, or `insisted` on.
  void check_scale(std::span<const Vec2> extent, const Crs& extent_crs, bool insisted, Monitor& monitor);

  Crs output_crs_;
  Crs measuring_;
  NamedValue crs_setting_;
  Crs degrees_;  ///< Only on the ground.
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
  /// `name` is for messages.
  ShapeImport(const Frame& frame, const Crs& from, std::string name);

  /// `kept` receives the place of each of the path's own vertices in the result.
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
