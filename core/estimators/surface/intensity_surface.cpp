#include "core/estimators/surface/intensity_surface.h"

#include "geometry/base/parallel.h"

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

IntensitySurface::IntensitySurface(std::shared_ptr<const Window> window, PointStrips points, const Smoother& smoother,
                                   EdgeCorrection edge, Monitor& monitor)
    : window_(std::move(window)),
      smoother_(smoother),
      edge_(edge),
      sum_(corrected(std::move(points), *window_, smoother, edge, monitor), smoother) {}

std::vector<double> IntensitySurface::at(std::span<const Vec2> places, Monitor& monitor) const {
  std::vector<Vec2> inside;
  std::copy_if(places.begin(), places.end(), std::back_inserter(inside), [&](Vec2 p) { return window_->contains(p); });
  const std::vector<double> sums = sum_.at(inside, monitor);
  const std::vector<double> masses = edge_ == EdgeCorrection::Location
                                         ? KernelMass(*window_, smoother_, inside.size()).at(inside, monitor)
                                         : std::vector(inside.size(), 1.0);
  std::vector<double> values(places.size(), kNull);
  for (std::size_t i = 0, k = 0; k < inside.size(); ++i) {
    if (places[i] != inside[k]) continue;
    values[i] = sums[k] / masses[k];
    ++k;
  }
  return values;
}

std::vector<double> IntensitySurface::on_tile(const Grid& tile) const {
  std::vector<double> values(tile.size(), kNull);
  const bool mixed = window_->index().touches(tile.centres().grown(2 * window_->slack()));
  if (!mixed && !window_->encloses(tile.centres().centre())) return values;
  sum_.on_tile(tile, values);
  for (std::size_t row = 0; mixed && row < tile.rows; ++row) {
    for (std::size_t column = 0; column < tile.columns; ++column) {
      if (!window_->contains({tile.x(column), tile.y(row)})) values[row * tile.columns + column] = kNull;
    }
  }
  if (edge_ == EdgeCorrection::Location) KernelMass(*window_, smoother_).divide(tile, values);
  return values;
}

std::vector<double> IntensitySurface::on_grid(const Grid& grid) const {
  constexpr std::size_t kTile = KernelSum::kTile;
  const std::size_t across = (grid.columns + kTile - 1) / kTile;
  std::vector<double> values(grid.size());
  parallel_for(across * ((grid.rows + kTile - 1) / kTile), [&](std::size_t index) {
    const std::size_t column = index % across * kTile;
    const std::size_t top = index / across * kTile;
    const Grid tile = grid.part(column, top, kTile, kTile);
    const std::vector<double> cells = on_tile(tile);
    for (std::size_t row = 0; row < tile.rows; ++row) {
      std::copy_n(&cells[row * tile.columns], tile.columns, &values[(top + row) * grid.columns + column]);
    }
  });
  return values;
}

}  // namespace stipple
