#pragma once

#include <geodesic.h>

#include <span>

#include "core/io/crs/crs.h"

namespace stipple {

/// The ground: the ellipsoid of a CRS. Places are longitude and latitude in degrees, and lengths are in metres.
class Ellipsoid {
 public:
  explicit Ellipsoid(const Crs& crs);

  double distance(Vec2 a, Vec2 b) const;
  /// The place at this fraction of the geodesic from a to b.
  Vec2 between(Vec2 a, Vec2 b, double fraction) const;

  /// How far from true a map's scale is at the worst of the places, in any direction: 0.01 for 1%. Null if no place is
  /// on the map. `to_map` takes degrees to a CRS whose unit is `metres` long.
  double scale_error(const Transform& to_map, double metres, std::span<const Vec2> places) const;

  /// The middle of the smallest circle around the places, also across the antimeridian or at a pole.
  static Vec2 centre(std::span<const Vec2> places);

 private:
  geod_geodesic shape_{};
};

}  // namespace stipple
