#pragma once

#include <memory>
#include <span>
#include <vector>

#include "core/estimators/field.h"
#include "core/estimators/surface/kernel_mass.h"
#include "core/estimators/surface/kernel_sum.h"

namespace stipple {

/// The kernel sum is divided by the kernel's mass in the window at the place asked for, or each term by that at its
/// event, which makes the surface integrate to the total weight.
enum class EdgeCorrection { Location, Event, None };

/// Kernel intensity in a window (Diggle 1985, section 5), within 1e-3 of the direct sum. Values outside the window are
/// null. It is per square unit of the frame.
///
///     const IntensitySurface surface(window, PointStrips(pattern), smoother, EdgeCorrection::Location, monitor);
///     const std::vector<double> cells = surface.on_grid(Grid::covering(window->bounds(), 10));
///
/// The points must lie in the window.
class IntensitySurface : public Field {
 public:
  IntensitySurface(std::shared_ptr<const Window> window, PointStrips points, const Smoother& smoother,
                   EdgeCorrection edge, Monitor& monitor);

  std::string_view name() const override { return "intensity"; }
  std::vector<double> on_grid(const Grid& grid) const override;
  std::vector<double> at(std::span<const Vec2> places, Monitor& monitor) const override;

 private:
  std::vector<double> on_tile(const Grid& tile) const;

  std::shared_ptr<const Window> window_;
  Smoother smoother_;
  EdgeCorrection edge_;
  KernelSum sum_;
};

}  // namespace stipple
