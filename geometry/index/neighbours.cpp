#include "geometry/index/neighbours.h"

#include <cassert>

#include "geometry/base/parallel.h"

namespace stipple {

std::vector<double> nearest_distances(const PointStrips& points) {
  assert(points.size() >= 2);
  std::vector<double> distances(points.size());
  parallel_ranges(points.size(), 4096, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) distances[i] = points.nearest(points.point(i), kInfinity, i);
  });
  return distances;
}

double mean_neighbours(const PointStrips& points, double reach) {
  constexpr std::size_t kSample = 256;
  double asked = 0;
  double found = 0;
  for (std::size_t i = 0; i < points.size(); i += points.size() / kSample + 1) {
    const Vec2 p = points.point(i);
    ++asked;
    points.visit(Box{p, p}.grown(reach), [&](std::size_t begin, std::size_t end) {
      for (std::size_t j = begin; j < end; ++j)
        found += j != i && dot(points.point(j) - p, points.point(j) - p) <= reach * reach ? 1 : 0;
    });
  }
  return found / asked;
}

double estimated_pairs(const PointStrips& points, double reach) {
  return points.size() == 0 ? 0 : static_cast<double>(points.size()) / 2 * mean_neighbours(points, reach);
}

}  // namespace stipple
