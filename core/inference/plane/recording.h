#pragma once

#include <optional>
#include <vector>

#include "core/inference/plane/rounding.h"
#include "geometry/plane/window.h"

namespace stipple {

/// How mapped points were recorded, which must be the same in the patterns that they are tested against.
struct PlanarRecording {
  /// If the window is the points' own hull or box, these are the ones on its boundary, sorted. Given the window they
  /// are fixed, and the others are uniform inside it.
  std::vector<Vec2> fixed;
  std::optional<Rounding> grid;

  /// `repeats` is how many points lie on an earlier one.
  static PlanarRecording of(const std::vector<Vec2>& points, const Window& window, bool window_from_points,
                            std::size_t repeats, const std::optional<Reprojection>& written = std::nullopt,
                            const std::function<double(Vec2)>& trend = {});

  /// Says whether so many points would have a repeat, if they were rounded to the grid.
  bool would_repeat(std::size_t points, const Window& window) const;

  /// Returns the longer side of the grid's cells if that is_coarse() for so many points in the window, and else 0.
  double coarse_step(std::size_t points, const Window& window) const {
    const double step = std::max(cell().x, cell().y);
    return is_coarse(step, std::sqrt(window.area() / static_cast<double>(points))) ? step : 0;
  }
  Vec2 rounded(Vec2 p) const { return grid ? grid->recorded(p) : p; }
  /// Returns the sides of the grid's cells, or zero without a grid.
  Vec2 cell() const { return grid ? grid->cell() : Vec2{}; }
};

bool on_boundary(Vec2 p, const Window& window);

}  // namespace stipple
