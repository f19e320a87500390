#include "core/analyses/shared/plane_nulls.h"

#include "core/analyses/pairs/options.h"
#include "core/inference/nulls/independent_points.h"
#include "core/inference/nulls/random_labels.h"
#include "core/inference/nulls/random_shifts.h"

namespace stipple {

PlanarRecording recording_of(const Plot& plot, const MappedSettings& settings, std::size_t repeats) {
  if (plot.sample.second) return {};
  return PlanarRecording::of(plot.sample.first.points, *plot.window, settings.origin != WindowOrigin::Given, repeats);
}

std::unique_ptr<Null<Sample>> null_for(const Plot& plot, const PlanarRecording& recording, const Trend* trend,
                                       bool shift, Monitor& monitor) {
  if (shift) {
    if (const auto sides = plot.window->rectangle()) return std::make_unique<RandomShifts>(plot.sample, *sides);
    throw DataError("{} shift needs a rectangular window; use labels", pairs::kCrossNull);
  }
  if (plot.sample.second) return std::make_unique<RandomLabels>(plot.sample);
  const Pattern& own = plot.sample.first;
  auto null = std::make_unique<IndependentPoints>(
      *plot.window, own.size(), recording,
      trend != nullptr ? std::optional(trend->surface(own.points, monitor)) : std::nullopt);
  null->deal_weights(own.weights);
  return null;
}

}  // namespace stipple
