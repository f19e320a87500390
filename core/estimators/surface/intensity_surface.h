#pragma once

#include <memory>
#include <span>
#include <vector>

#include "core/estimators/surface/kernel_mass.h"
#include "core/estimators/surface/kernel_sum.h"
#include "core/estimators/surface/window_field.h"

namespace stipple {

/// `Location` divides the kernel sum by the kernel's mass inside the window at the place asked for. `Event` divides
/// each term by that mass at its own event, which makes the surface integrate to the total weight.
enum class EdgeCorrection { Location, Event, None };

/// This is the kernel intensity in a window (Diggle 1985, section 5), as weight per square unit of the coordinates. It
/// is within 1e-3 of the direct sum, and null outside the window.
///
///     const IntensitySurface surface(window, PointStrips(pattern), smoother, EdgeCorrection::Location, monitor);
///     const std::vector<double> cells = surface.on_grid(Grid::covering(window->bounds(), 10));
///
/// The points must lie in the window.
class IntensitySurface : public WindowField {
 public:
  IntensitySurface(std::shared_ptr<const Window> area, PointStrips points, const Smoother& smoother,
                   EdgeCorrection edge, Monitor& monitor);

  std::string_view name() const override { return "intensity"; }

 private:
  void fill(const Grid& tile, std::span<double> values) const override { sum_.on_tile(tile, values); }
  void finish(const Grid& tile, std::span<double> values) const override;
  std::vector<double> inside_at(std::span<const Vec2> places, Monitor& monitor) const override;

  Smoother smoother_;
  EdgeCorrection edge_;
  KernelSum sum_;
};

}  // namespace stipple
