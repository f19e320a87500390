#pragma once

#include <array>
#include <optional>
#include <vector>

#include "core/inference/ruler.h"
#include "geometry/plane/window.h"

namespace stipple {

/// How mapped points were recorded, which must be the same in the patterns that they are tested against.
struct PlanarRecording {
  /// If the window is the points' own hull or box, these are the ones on its boundary, sorted. Given the window they
  /// are fixed, and the others are uniform inside it.
  std::vector<Vec2> fixed;
  /// If the coordinates were rounded, these are the rulers of x and of y.
  std::optional<std::array<Ruler, 2>> grid;

  /// `repeats` is how many points lie on an earlier one.
  static PlanarRecording of(const std::vector<Vec2>& points, const Window& window, bool window_from_points,
                            std::size_t repeats);

  /// Finds the grid that the points lie on, whether they were rounded to it or laid out on it. A sample will do.
  static std::optional<std::array<Ruler, 2>> grid_of(const std::vector<Vec2>& points, const Window& window);
  /// Says whether so many points would have a repeat, if they were rounded to the grid.
  bool would_repeat(std::size_t points, const Window& window) const;

  /// Returns the longer side of the grid's cells if that is_coarse() for so many points in the window, and else 0.
  double coarse_step(std::size_t points, const Window& window) const {
    const double step = std::max(cell().x, cell().y);
    return is_coarse(step, std::sqrt(window.area() / static_cast<double>(points))) ? step : 0;
  }
  Vec2 rounded(Vec2 p) const { return grid ? Vec2{(*grid)[0].nearest(p.x), (*grid)[1].nearest(p.y)} : p; }
  /// Returns the sides of the grid's cells, or zero without a grid.
  Vec2 cell() const { return grid ? Vec2{(*grid)[0].step, (*grid)[1].step} : Vec2{}; }
};

bool on_boundary(Vec2 p, const Window& window);

}  // namespace stipple
