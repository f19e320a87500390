#pragma once

// The directions of planes and lines in space. Angles are in degrees, and azimuths run clockwise from north, which is
// the y axis. A plane is known by its pole: a unit normal, whose sign means nothing.

#include "geometry/line/slope.h"

namespace stipple {

inline constexpr double kDegree = kPi / 180;

/// Returns the angle as one from 0 up to `turn`.
inline double wrapped(double degrees, double turn = 360) {
  const double angle = degrees - turn * std::floor(degrees / turn);
  return angle < turn * (1 - 1e-12) ? angle : 0;
}

/// A line's plunge is downward.
struct Heading {
  double azimuth = 0;
  double plunge = 0;

  /// `v` is a unit vector.
  static Heading of(Vec3 v) {
    return {wrapped(std::atan2(v.x, v.y) / kDegree), std::atan2(-v.z, norm(v.plan())) / kDegree};
  }
  Vec3 vector() const {
    const double level = std::cos(plunge * kDegree);
    return {level * std::sin(azimuth * kDegree), level * std::cos(azimuth * kDegree), -std::sin(plunge * kDegree)};
  }
};

/// A plane dips by up to 90 degrees towards its azimuth.
struct Attitude {
  double dip = 0;
  double azimuth = 0;

  static Attitude of(Vec3 pole) {
    const Heading up = Heading::of(pole.z < 0 ? Vec3{} - pole : pole);
    return {90 + up.plunge, up.azimuth};
  }
  Vec3 pole() const { return Heading{azimuth, dip - 90}.vector(); }
  /// By the right-hand rule, the plane dips to the right of one who looks along this.
  double strike() const { return wrapped(azimuth - 90); }
};

/// A trace in a map stands for the vertical plane through it. Its direction must have a length.
inline Vec3 pole_of_trace(Vec2 direction) { return {direction.y / norm(direction), -direction.x / norm(direction), 0}; }

/// Returns the angle between two axes, from 0 to 90.
inline double angle_between(Vec3 a, Vec3 b) { return std::acos(std::min(1.0, std::abs(dot(a, b)))) / kDegree; }

}  // namespace stipple
