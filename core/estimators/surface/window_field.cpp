#include "core/estimators/surface/window_field.h"

#include "core/estimators/surface/kernel_sum.h"
#include "geometry/base/parallel.h"

namespace stipple {

std::vector<double> WindowField::at(std::span<const Vec2> places, Monitor& monitor) const {
  std::vector<Vec2> inside;
  std::copy_if(places.begin(), places.end(), std::back_inserter(inside), [&](Vec2 p) { return window_->contains(p); });
  const std::vector<double> known = inside_at(inside, monitor);
  std::vector<double> values(places.size(), kNull);
  for (std::size_t i = 0, k = 0; k < inside.size(); ++i) {
    if (places[i] == inside[k]) values[i] = known[k++];
  }
  return values;
}

std::vector<double> WindowField::on_tile(const Grid& tile) const {
  std::vector<double> values(tile.size(), kNull);
  const bool mixed = window_->index().touches(tile.centres().grown(2 * window_->slack()));
  if (!mixed && !window_->encloses(tile.centres().centre())) return values;
  fill(tile, values);
  for (std::size_t row = 0; mixed && row < tile.rows; ++row) {
    for (std::size_t column = 0; column < tile.columns; ++column) {
      if (!window_->contains({tile.x(column), tile.y(row)})) values[row * tile.columns + column] = kNull;
    }
  }
  finish(tile, values);
  return values;
}

std::vector<double> WindowField::on_grid(const Grid& grid) const {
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
