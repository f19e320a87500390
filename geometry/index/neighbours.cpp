#include "geometry/index/neighbours.h"

#include <cassert>

#include "geometry/base/parallel.h"

namespace stipple {

std::vector<double> nearest_distances(const PointStrips& points) {
  assert(points.size() >= 2);
  constexpr std::size_t kBeside = 4;
  std::vector<double> distances(points.size());
  parallel_ranges(points.size(), 4096, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      const Vec2 p = points.point(i);
      double best = kInfinity;
      const auto consider = [&](std::size_t from, std::size_t to) {
        for (std::size_t j = from; j < to; ++j) {
          if (j != i) best = std::min(best, dot(points.point(j) - p, points.point(j) - p));
        }
      };
      // The points beside it in the order bound the search.
      consider(i - std::min(i, kBeside), std::min(points.size(), i + kBeside + 1));
      points.visit(Box{p, p}.grown(std::sqrt(best)), consider);
      distances[i] = std::sqrt(best);
    }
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

}  // namespace stipple
