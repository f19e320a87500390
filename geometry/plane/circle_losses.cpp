#include "geometry/plane/circle_losses.h"

#include <numeric>

#include "geometry/base/parallel.h"
#include "geometry/plane/circle_shares.h"
#include "geometry/plane/cover.h"

namespace stipple {
namespace {

struct Sums {
  double places = 0;
  std::vector<double> losses;
  std::vector<double> squares;
};

}  // namespace

std::vector<Moments> circle_losses(const Window& window, const CircleMixtures& shapes, double near_boundary,
                                   Monitor& monitor) {
  constexpr double kMostPlaces = 100'000;
  const double reach = shapes.radii.back();
  const std::size_t size = shapes.weights.size();
  const Cover cover(window);
  const double rim = std::min(window.area(), window.perimeter() * reach);
  const auto count = static_cast<std::size_t>(std::min(kMostPlaces, near_boundary * cover.area() / rim));
  const std::size_t grain = count / 32 + 1;
  std::vector<Sums> parts(count / grain + 1, {0, std::vector<double>(size), std::vector<double>(size)});
  Progress progress(monitor, "variance", count);
  parallel_ranges(count, grain, [&](std::size_t begin, std::size_t end) {
    Sums& sums = parts[begin / grain];
    BoundaryView view(window);
    CircleShares circles;
    std::vector<double> lost(shapes.radii.size());
    for (std::size_t i = begin; i < end; ++i) {
      const Vec2 p = cover.lattice_point(i, count);
      if (!window.encloses(p)) continue;
      ++sums.places;
      view.centre_on(p, reach);
      if (view.size() == 0) continue;
      circles.compute(view, shapes.radii, lost.data());
      for (double& share : lost) share = 1 - share;
      for (std::size_t j = 0; j < size; ++j) {
        const double loss =
            std::transform_reduce(shapes.weights[j].begin(), shapes.weights[j].end(), lost.begin(), 0.0);
        sums.losses[j] += loss;
        sums.squares[j] += loss * loss;
      }
    }
    progress.advance(end - begin);
  });

  std::vector<Moments> moments(size);
  for (std::size_t j = 0; j < size; ++j) {
    double places = 0;
    double losses = 0;
    double squares = 0;
    for (const Sums& part : parts) {
      places += part.places;
      losses += part.losses[j];
      squares += part.squares[j];
    }
    moments[j] = {losses / places, std::max(0.0, squares / places - square(losses / places)), places};
  }
  return moments;
}

}  // namespace stipple
