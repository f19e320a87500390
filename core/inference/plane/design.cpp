#include "core/inference/plane/design.h"

namespace stipple {

PlanarDesign PlanarDesign::of(const std::vector<Vec2>& points, const Window& window, bool window_from_points,
                              std::size_t repeats) {
  PlanarDesign design;
  if (window_from_points) {
    std::copy_if(points.begin(), points.end(), std::back_inserter(design.fixed),
                 [&](Vec2 p) { return on_boundary(p, window); });
    std::sort(design.fixed.begin(), design.fixed.end());
  }
  design.grid = grid_of(points, window);
  if (repeats == 0 && design.would_repeat(points.size(), window)) design.grid.reset();
  return design;
}

std::optional<std::array<Ruler, 2>> PlanarDesign::grid_of(const std::vector<Vec2>& points, const Window& window) {
  const auto ruler_of = [&](double Vec2::*axis) {
    std::vector<double> values(points.size());
    std::transform(points.begin(), points.end(), values.begin(), [&](Vec2 p) { return p.*axis; });
    return Ruler::of(values, window.bounds().rounding());
  };
  const std::optional<Ruler> x = ruler_of(&Vec2::x);
  const std::optional<Ruler> y = x ? ruler_of(&Vec2::y) : std::nullopt;
  return y ? std::optional(std::array{*x, *y}) : std::nullopt;
}

bool PlanarDesign::would_repeat(std::size_t points, const Window& window) const {
  // A box or hull has a row of marks on each side, so it holds more than its area says.
  const Vec2 sides = cell();
  const double marks = (window.area() + window.perimeter() * std::max(sides.x, sides.y) / 2) / (sides.x * sides.y);
  return grid && stipple::would_repeat(static_cast<double>(points), marks);
}

bool on_boundary(Vec2 p, const Window& window) { return window.index().nearest(p, window.slack()).has_value(); }

}  // namespace stipple
