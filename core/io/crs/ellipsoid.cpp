#include "core/io/crs/ellipsoid.h"

#include <ogr_spatialref.h>

#include <cassert>

namespace stipple {

Ellipsoid::Ellipsoid(const Crs& crs) {
  assert(crs.geographic() || crs.projected());
  const double inverse_flattening = crs.get()->GetInvFlattening();
  geod_init(&shape_, crs.get()->GetSemiMajor(), inverse_flattening > 0 ? 1 / inverse_flattening : 0);
}

double Ellipsoid::distance(Vec2 a, Vec2 b) const {
  double metres = 0;
  geod_inverse(&shape_, a.y, a.x, b.y, b.x, &metres, nullptr, nullptr);
  return metres;
}

Vec2 Ellipsoid::between(Vec2 a, Vec2 b, double fraction) const {
  double metres = 0;
  double azimuth = 0;
  geod_inverse(&shape_, a.y, a.x, b.y, b.x, &metres, &azimuth, nullptr);
  Vec2 place;
  geod_direct(&shape_, a.y, a.x, azimuth, fraction * metres, &place.y, &place.x, nullptr);
  return place;
}

double Ellipsoid::scale_error(const Transform& to_map, double metres, std::span<const Vec2> places) const {
  constexpr double kStep = 100;

  // Each place is followed by a step east, west, north and south of it. Of two opposite steps, the one that is shorter
  // on the map keeps clear of the map's seam.
  Path probes;
  for (const Vec2 place : places) {
    probes.push_back(place);
    for (const double azimuth : {90, 270, 0, 180}) {
      Vec2& probe = probes.emplace_back();
      geod_direct(&shape_, place.y, place.x, azimuth, kStep, &probe.y, &probe.x, nullptr);
    }
  }
  to_map.apply(probes);

  // The steps east and north are the columns of the map's Jacobian. Its singular values a and b, the half axes of
  // Tissot's ellipse, are the greatest and the least scale. Since a² + b² is the sum of the squares and ab is the area,
  // a + b and a - b follow, and the greater of |a - 1| and |b - 1| is |(a + b)/2 - 1| + (a - b)/2.
  double worst = kNull;
  for (std::size_t i = 0; i < probes.size(); i += 5) {
    const auto step = [&](std::size_t k) {
      const Vec2 ahead = probes[i + k] - probes[i];
      const Vec2 behind = probes[i] - probes[i + k + 1];
      return metres / kStep * (norm(ahead) < norm(behind) ? ahead : behind);
    };
    const Vec2 east = step(1);
    const Vec2 north = step(3);
    const double squares = dot(east, east) + dot(north, north);
    const double twice_area = 2 * std::abs(cross(east, north));
    const double sum = std::sqrt(squares + twice_area);
    const double difference = std::sqrt(std::max(0.0, squares - twice_area));
    worst = std::fmax(worst, std::abs(sum / 2 - 1) + difference / 2);
  }
  return worst;
}

Vec2 Ellipsoid::centre(std::span<const Vec2> places) {
  constexpr double kDegree = kPi / 180;
  constexpr int kRounds = 500;

  // The places become points on the unit sphere, which has neither a seam nor a pole.
  std::vector<std::pair<Vec2, double>> points;
  for (const Vec2 place : places) {
    points.emplace_back(std::cos(place.y * kDegree) * heading(place.x * kDegree), std::sin(place.y * kDegree));
  }

  // Ever shorter steps towards the farthest point lead to the centre of the smallest ball around them all. The result
  // is the place above that centre.
  Vec2 equatorial;
  double polar = 0;
  const auto away = [&](const auto& p) { return square(norm(p.first - equatorial)) + square(p.second - polar); };
  for (int round = 1; round <= kRounds && !points.empty(); ++round) {
    const auto& farthest =
        *std::max_element(points.begin(), points.end(), [&](auto& a, auto& b) { return away(a) < away(b); });
    equatorial = Segment{equatorial, farthest.first}.at(1.0 / round);
    polar = std::lerp(polar, farthest.second, 1.0 / round);
  }
  return {std::atan2(equatorial.y, equatorial.x) / kDegree, std::atan2(polar, norm(equatorial)) / kDegree};
}

}  // namespace stipple
