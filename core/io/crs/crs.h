#pragma once

#include <memory>
#include <span>
#include <string>

#include "core/io/text/named_value.h"
#include "core/io/text/units.h"
#include "geometry/base/error.h"
#include "geometry/base/monitor.h"
#include "geometry/base/primitives.h"

class OGRSpatialReference;
class OGRCoordinateTransformation;

namespace stipple {

/// In place of a CRS, this says that the data has none, whatever it declares.
inline constexpr std::string_view kNoCrs = "none";

/// A horizontal coordinate reference system, with easting or longitude as x, or else the absence of one. Copies share
/// one GDAL object, so they must be used from one thread.
class Crs {
 public:
  Crs() = default;

  /// Copies the horizontal part of the system. A null or empty one gives no CRS, and so do GeoPackage's "undefined"
  /// systems. Throws DataError if it is geocentric.
  explicit Crs(const OGRSpatialReference* system);

  /// Reads any definition that GDAL knows, such as EPSG:32632, WKT or a PROJ string. A bare number is an EPSG code.
  /// Throws UsageError, naming the setting, if the definition is unknown.
  static Crs parse(const NamedValue& setting);

  static Crs wgs84();

  /// Returns a CRS that shares nothing with this one, and so can go to another thread. It does not keep a declared unit
  /// of heights.
  Crs copy() const { return Crs(system_.get()); }

  explicit operator bool() const { return system_ != nullptr; }
  const OGRSpatialReference* get() const { return system_.get(); }
  bool geographic() const;
  bool projected() const;

  /// Returns whether the projection has the formula of Web Mercator, whatever its name or code.
  bool is_web_mercator() const;

  bool same_as(const Crs& other) const;
  std::string name() const;

  /// Returns the unit of x and y, or an unnamed unit if there is no CRS. The result means nothing for a geographic CRS.
  Unit unit() const;

  /// Returns the length in metres of one unit of Z. That is the declared vertical unit if there is one, or else the
  /// unit of x and y, or the metre if those are degrees. It is 0 if there is no CRS.
  double height_metres() const;

  /// Returns the CRS of longitude and latitude in degrees on the same datum. This one must be geographic or projected.
  Crs degrees() const;

 private:
  std::shared_ptr<const OGRSpatialReference> system_;
  double height_metres_ = 0;
};

/// The order and the signs in which a dataset stores its coordinates, as the axis mapping of its CRS records them.
class AxisOrder {
 public:
  explicit AxisOrder(const OGRSpatialReference* system);

  bool is_usual() const { return !swapped_ && signs_ == Vec2{1, 1}; }

  /// Converts a stored position to the order and the signs that a Crs has.
  Vec2 usual(Vec2 p) const { return {signs_.x * (swapped_ ? p.y : p.x), signs_.y * (swapped_ ? p.x : p.y)}; }

 private:
  bool swapped_ = false;
  Vec2 signs_{1, 1};
};

/// Moves points between two systems. It leaves them alone if those are the same or either is none.
class Transform {
 public:
  /// Throws DataError if PROJ knows no way.
  Transform(const Crs& from, const Crs& to);

  bool changes() const { return operation_ != nullptr; }

  /// Transforms the points in place. A point that cannot be transformed becomes kNowhere.
  void apply(std::span<Vec2> points) const;

 private:
  std::shared_ptr<OGRCoordinateTransformation> operation_;
  bool from_degrees_ = false;
};

/// Warns if the two systems have different datums and PROJ knows no shift between them at `place`, which is in `from`.
/// PROJ then leaves the shift out, and the data called `name` may lie hundreds of metres off.
void warn_if_ballpark(const Crs& from, const Crs& to, Vec2 place, const std::string& name, Monitor& monitor);

/// This stands for the position of a record that has none.
inline constexpr Vec2 kNowhere{kNull, kNull};

/// Returns whether both coordinates are numbers no greater in size than kLargest. That rules out null, and stand-ins
/// for "no data" such as 3.4e38.
inline bool is_somewhere(Vec2 p) { return std::abs(p.x) <= kLargest && std::abs(p.y) <= kLargest; }

/// Returns whether the point is somewhere, but cannot be a longitude and a latitude: x is beyond ±400, or y is beyond
/// ±90 by more than rounding.
bool is_beyond_degrees(Vec2 p);

/// Returns the first point that is_beyond_degrees(), or null if there is none.
const Vec2* first_not_in_degrees(std::span<const Vec2> points);

/// Throws DataError if the CRS is geographic and a point of the data called `name` cannot be in degrees. The message
/// names `remedy` as the way to state the real CRS.
void check_degrees(std::span<const Vec2> points, const Crs& crs, const std::string& name, const NamedValue& remedy);

}  // namespace stipple
