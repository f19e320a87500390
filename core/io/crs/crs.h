#pragma once

#include <memory>
#include <span>
#include <string>

#include "core/io/text/setting.h"
#include "core/io/text/units.h"
#include "geometry/base/error.h"
#include "geometry/base/monitor.h"
#include "geometry/base/primitives.h"

class OGRSpatialReference;
class OGRCoordinateTransformation;

namespace stipple {

/// A horizontal CRS with x east and y north, or none. Copies share one object: use them from one thread.
class Crs {
 public:
  Crs() = default;
  /// GeoPackage's "undefined" systems count as none.
  explicit Crs(const OGRSpatialReference* system);
  /// From anything that GDAL knows, such as EPSG:32632. Throws UsageError naming the setting.
  static Crs parse(const Setting& setting);
  static Crs wgs84();

  explicit operator bool() const { return system_ != nullptr; }
  const OGRSpatialReference* get() const { return system_.get(); }
  bool geographic() const;
  bool projected() const;
  bool same_as(const Crs& other) const;
  std::string name() const;
  /// The unit of a CRS that is not geographic.
  Unit unit() const;
  /// Longitude and latitude in degrees on the same datum.
  Crs degrees() const;

 private:
  std::shared_ptr<const OGRSpatialReference> system_;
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

inline constexpr Vec2 kNowhere{kNull, kNull};
/// Whether the coordinates are numbers, and not a stand-in for "no data" such as 3.4e38.
inline bool is_somewhere(Vec2 p) { return std::abs(p.x) <= kLargest && std::abs(p.y) <= kLargest; }

/// Null if they all could be a longitude and a latitude.
const Vec2* first_not_in_degrees(std::span<const Vec2> points);
/// Throws DataError if the CRS is geographic and a coordinate of the data called `name` cannot be in degrees.
void check_degrees(std::span<const Vec2> points, const Crs& crs, const std::string& name, const Setting& remedy);

}  // namespace stipple
