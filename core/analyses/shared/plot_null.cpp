#include "core/analyses/shared/plot_null.h"

#include "core/analyses/pairs/options.h"

namespace stipple {

PlanarRecording recording_of(const Plot& plot, const MappedSettings& settings, std::size_t repeats) {
  if (plot.sample.second) return {};
  return PlanarRecording::of(plot.sample.first.points, *plot.window, settings.origin != WindowOrigin::Given, repeats);
}

Null<Sample> null_for(const Plot& plot, const PlanarRecording& recording, const Trend* trend, bool shift,
                      Monitor& monitor) {
  const auto& [own, second] = plot.sample;
  if (!second) {
    return independent_points(*plot.window, own, recording,
                              trend != nullptr ? std::optional(trend->surface(own.points, monitor)) : std::nullopt,
                              monitor);
  }
  if (!shift) return random_labels(own, *second);
  if (const auto sides = plot.window->rectangle()) return random_shifts(own, *second, *sides);
  throw DataError("{} shift needs a rectangular window; use labels", pairs::kCrossNull);
}

}  // namespace stipple
