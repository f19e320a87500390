#pragma once

#include <memory>
#include <span>
#include <vector>

#include "core/estimators/surface/kernel_mass.h"
#include "core/estimators/surface/kernel_sum.h"

namespace stipple {

/// The kernel sum is divided by the kernel's mass in the window at the place asked for, or each term by that at its
/// event, which makes the surface integrate to the total weight.
enum class EdgeCorrection { Location, Event, None };

/// Kernel intensity in a window (Diggle 1985, section 5), within 1e-3 of the direct sum. Values outside the window are
/// null. Safe to use from many threads.
class IntensitySurface {
 public:
  IntensitySurface(std::shared_ptr<const Window> window, Pattern pattern, const Smoother& smoother, EdgeCorrection edge,
                   Monitor& monitor);

  std::vector<double> at(std::span<const Vec2> places, Monitor& monitor) const;

  /// The values at the cells' centres, row by row.
  std::vector<double> on_grid(const Grid& grid) const;

 private:
  std::vector<double> on_tile(const Grid& tile) const;

  std::shared_ptr<const Window> window_;
  Smoother smoother_;
  EdgeCorrection edge_;
  KernelSum sum_;
};

}  // namespace stipple
