#pragma once

#include <memory>
#include <span>
#include <string>

#include "core/options/job.h"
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
  /// From anything that GDAL knows, such as EPSG:32632. Throws UsageError naming the option.
  static Crs parse(const std::string& text, const Option& option);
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

}  // namespace stipple
