#include "core/estimators/surface/intensity_surface.h"

namespace stipple {
namespace {

PointStrips corrected(PointStrips points, const Window& window, const Smoother& smoother, EdgeCorrection edge,
                      Monitor& monitor) {
  if (edge != EdgeCorrection::Event) return points;
  std::vector<double> weights = KernelMass(window, smoother, points.size()).at(points.pattern().points, monitor);
  for (std::size_t i = 0; i < weights.size(); ++i) weights[i] = points.weight(i) / weights[i];
  points.set_weights(std::move(weights));
  return points;
}

}  // namespace

IntensitySurface::IntensitySurface(std::shared_ptr<const Window> area, PointStrips points, const Smoother& smoother,
                                   EdgeCorrection edge, Monitor& monitor)
    : WindowField(std::move(area)),
      smoother_(smoother),
      edge_(edge),
      sum_(corrected(std::move(points), window(), smoother, edge, monitor), smoother) {}

std::vector<double> IntensitySurface::inside_at(std::span<const Vec2> places, Monitor& monitor) const {
  std::vector<double> values = sum_.at(places, monitor);
  if (edge_ != EdgeCorrection::Location) return values;
  const std::vector<double> masses = KernelMass(window(), smoother_, places.size()).at(places, monitor);
  std::transform(values.begin(), values.end(), masses.begin(), values.begin(), std::divides<>());
  return values;
}

void IntensitySurface::finish(const Grid& tile, std::span<double> values) const {
  if (edge_ == EdgeCorrection::Location) KernelMass(window(), smoother_).divide(tile, values);
}

}  // namespace stipple
