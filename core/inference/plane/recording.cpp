#include "core/inference/plane/recording.h"

namespace stipple {

PlanarRecording PlanarRecording::of(const std::vector<Vec2>& points, const Window& window, bool window_from_points,
                                    std::size_t repeats, const std::optional<Reprojection>& written,
                                    const std::function<double(Vec2)>& trend) {
  PlanarRecording recording;
  if (window_from_points) {
    std::copy_if(points.begin(), points.end(), std::back_inserter(recording.fixed),
                 [&](Vec2 p) { return on_boundary(p, window); });
    std::sort(recording.fixed.begin(), recording.fixed.end());
  }
  recording.grid = Rounding::of(points, window.bounds(), written);
  if (repeats == 0 && recording.would_repeat(points.size(), window)) recording.grid.reset();
  if (!window_from_points && recording.coarse_step(points.size(), window) > 0)
    recording.grid->find_truncation(points, window, trend);
  return recording;
}

bool PlanarRecording::would_repeat(std::size_t points, const Window& window) const {
  // A box or hull has a row of ticks on each side, so it holds more than its area says.
  const Vec2 sides = cell();
  const double ticks = (window.area() + window.perimeter() * std::max(sides.x, sides.y) / 2) / (sides.x * sides.y);
  return grid && stipple::would_repeat(static_cast<double>(points), ticks);
}

bool on_boundary(Vec2 p, const Window& window) { return window.index().nearest(p, window.slack()).has_value(); }

}  // namespace stipple
