#include "geometry/plane/circle_losses.h"

#include <cassert>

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
  assert(!shapes.radii.empty());
  constexpr double kMostPlaces = 100'000;
  const double reach = shapes.radii.back();
  const std::size_t size = shapes.weights.size();

  // A ring has weights on only a few circles.
  std::vector<std::pair<std::size_t, std::size_t>> spans;
  for (const std::vector<double>& weights : shapes.weights) {
    const auto counts = [](double weight) { return weight != 0; };
    spans.emplace_back(std::find_if(weights.begin(), weights.end(), counts) - weights.begin(),
                       weights.rend() - std::find_if(weights.rbegin(), weights.rend(), counts));
  }

  // Only places in the rim along the boundary lose anything, so the lattice is made dense enough for that.
  const Cover cover(window);
  const double rim = std::min(window.area(), window.perimeter() * reach);
  const auto count = static_cast<std::size_t>(std::min(kMostPlaces, near_boundary * cover.area() / rim));

  // Each range of places has sums of its own, which are added in order below.
  const std::size_t grain = count / 32 + 1;
  std::vector<Sums> parts(count / grain + 1, {0, std::vector<double>(size), std::vector<double>(size)});
  Progress progress(monitor, "variance", count);
  parallel_ranges(count, grain, [&](std::size_t begin, std::size_t end) {
    Sums& sums = parts[begin / grain];
    BoundaryView view(window);
    CircleShares circles;
    std::vector<double> inside(shapes.radii.size());
    for (std::size_t i = begin; i < end; ++i) {
      const Vec2 p = cover.lattice_point(i, count);
      if (!window.encloses(p)) continue;
      ++sums.places;
      view.centre_on(p, reach);
      if (view.size() == 0) continue;
      // The circles that do not reach the boundary lose nothing.
      const auto first = static_cast<std::size_t>(
          std::lower_bound(shapes.radii.begin(), shapes.radii.end(), view.clearance()) - shapes.radii.begin());
      circles.compute(view, std::span(shapes.radii).subspan(first), inside.data() + first);
      for (std::size_t j = 0; j < size; ++j) {
        double loss = 0;
        for (std::size_t k = std::max(first, spans[j].first); k < spans[j].second; ++k)
          loss += shapes.weights[j][k] * (1 - inside[k]);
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
