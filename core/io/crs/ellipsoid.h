#pragma once

#include <geodesic.h>

#include <span>

#include "core/io/crs/crs.h"

namespace stipple {

/// The ellipsoid of a CRS, on which distances on the ground are measured. Places are longitude and latitude in degrees,
/// and lengths are in metres.
class Ellipsoid {
 public:
  /// The CRS must be geographic or projected.
  explicit Ellipsoid(const Crs& crs);

  /// Returns the length of the geodesic, which is the shortest way over the ellipsoid.
  double distance(Vec2 a, Vec2 b) const;

  /// Returns the place at this fraction of the geodesic from a to b.
  Vec2 between(Vec2 a, Vec2 b, double fraction) const;

  /// Returns how far a map's scale is from true at the worst of the places, in the worst direction: 0.01 means 1%. The
  /// result is null if no place is on the map. `to_map` takes degrees to a CRS whose unit is `metres` long.
  double scale_error(const Transform& to_map, double metres, std::span<const Vec2> places) const;

  /// Returns roughly the middle of the smallest circle around the places, also across the antimeridian or at a pole.
  static Vec2 centre(std::span<const Vec2> places);

 private:
  geod_geodesic shape_{};
};

}  // namespace stipple
