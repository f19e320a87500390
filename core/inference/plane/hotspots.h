#pragma once

#include <memory>

#include "core/inference/monte_carlo.h"
#include "core/inference/plane/scan.h"

namespace stipple {

struct PlaneHotspot {
  std::shared_ptr<const Window> area;
  Smoother smoother;
  Vec2 top;  ///< Where z is greatest.
  double z = 0;
  double p_value = 1;
  std::size_t count = 0;
  double weight = 0;
  double expected = 0;
  double peak = 0;  ///< The greatest intensity.
};

/// The places where points are denser than a null allows. Each simulation keeps only its greatest |z| over all the
/// bandwidths, so the p-values allow for the whole search.
struct PlaneHotspots {
  double p_value = 1;
  std::vector<PlaneHotspot> hotspots;  ///< The strongest first. None overlap.
  /// z at the bandwidth where it is most extreme, or at the preferred one if that has a hotspot.
  std::shared_ptr<const PlaneScan> scan;
  std::vector<double> z;
  Vec2 extreme;  ///< Where that is farthest from zero.

  /// Of hotspots that overlap the stronger is kept, unless the other has the `preferred` one of the smoothers.
  static PlaneHotspots find(const std::shared_ptr<const Window>& window, const Pattern& points,
                            const Background& background, const Null<Sample>& null,
                            const std::vector<Smoother>& smoothers, std::optional<std::size_t> preferred,
                            const Testing& testing, Monitor& monitor);
};

/// Bandwidths that halve: from a quarter of the window's width, to where one point is expected under the kernel, or to
/// twice the step that the positions were rounded to, or to two million cells.
std::vector<Smoother> bandwidth_ladder(const Window& window, std::size_t count, double rounding, Kernel kernel);

}  // namespace stipple
