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

/// A horizontal CRS with x east and y north, or none. Copies share one object: use them from one thread.
class Crs {
 public:
  Crs() = default;
  /// GeoPackage's "undefined" systems count as none.
  explicit Crs(const OGRSpatialReference* system);
  /// From anything that GDAL knows, such as EPSG:32632. Throws UsageError naming the setting.
  static Crs parse(const NamedValue& setting);
  static Crs wgs84();

  /// One that shares nothing with this, for another thread.
  Crs copy() const { return Crs(system_.get()); }

  explicit operator bool() const { return system_ != nullptr; }
  const OGRSpatialReference* get() const { return system_.get(); }
  bool geographic() const;
  bool projected() const;
  /// By its formula, whatever its name or code.
  bool is_web_mercator() const;
  bool same_as(const Crs& other) const;
  std::string name() const;
  /// The unit of a CRS that is not geographic.
  Unit unit() const;
  /// The size of the unit of Z values: as declared, or else that of x and y, or with degrees the metre. 0 without a
  /// CRS.
  double height_metres() const;
  /// Longitude and latitude in degrees on the same datum.
  Crs degrees() const;

 private:
  std::shared_ptr<const OGRSpatialReference> system_;
  double height_metres_ = 0;
};

/// How a dataset orders its coordinates, which its CRS records.
class AxisOrder {
 public:
  explicit AxisOrder(const OGRSpatialReference* system);

  bool is_usual() const { return !swapped_ && signs_ == Vec2{1, 1}; }
  /// In the order of a Crs.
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
  /// A point that cannot be moved becomes null.
  void apply(std::span<Vec2> points) const;

 private:
  std::shared_ptr<OGRCoordinateTransformation> operation_;
  bool from_degrees_ = false;
};

/// Warns if PROJ has no shift between the two datums at `place`, which is in `from`, and so leaves it out.
void warn_if_ballpark(const Crs& from, const Crs& to, Vec2 place, const std::string& name, Monitor& monitor);

inline constexpr Vec2 kNowhere{kNull, kNull};
/// Whether the coordinates are numbers, and not a stand-in for "no data" such as 3.4e38.
inline bool is_somewhere(Vec2 p) { return std::abs(p.x) <= kLargest && std::abs(p.y) <= kLargest; }

/// Whether it is somewhere, but cannot be a longitude and a latitude.
bool is_beyond_degrees(Vec2 p);
/// Null if they all could be a longitude and a latitude.
const Vec2* first_not_in_degrees(std::span<const Vec2> points);
/// Throws DataError if the CRS is geographic and a coordinate of the data called `name` cannot be in degrees.
void check_degrees(std::span<const Vec2> points, const Crs& crs, const std::string& name, const NamedValue& remedy);

}  // namespace stipple
