#include "core/estimators/trend/kernel_trend.h"

#include <memory>

#include "core/estimators/surface/kernel_sum.h"
#include "core/estimators/surface/planar_bandwidth.h"
#include "geometry/base/parallel.h"

namespace stipple {

std::vector<double> KernelTrend::at_points(const std::vector<Vec2>& points, Monitor& monitor) const {
  const Pattern pattern{points};
  std::vector<double> values = KernelSum(pattern, smoother_).leaving_out(pattern, monitor);
  const std::vector<double> masses = mass_.at(points, monitor);
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = std::max(values[i] / masses[i], least());
  return values;
}

Trend::Products KernelTrend::products_at(PlacePairs at, Monitor& monitor) const {
  // The product of one point's kernels at u and v is a wider kernel of u − v, times a narrower one at their middle.
  const Smoother wider{Kernel::Gaussian, smoother_.bandwidth * std::numbers::sqrt2};
  const Smoother narrower{Kernel::Gaussian, smoother_.bandwidth / std::numbers::sqrt2};
  std::vector<Vec2> middles;
  std::vector<double> heights;
  for (const auto& [u, v] : at.pairs) {
    const Vec2 shift = at.places[u] - at.places[v];
    middles.push_back(0.5 * (at.places[u] + at.places[v]));
    heights.push_back(wider.planar_density(dot(shift, shift)));
  }
  const std::vector<double> masses = mass_.at(at.places, monitor);
  return [=, this, at = std::move(at)](const std::vector<Vec2>& points, Monitor& quiet) {
    const Pattern pattern{points};
    std::vector<double> values = KernelSum(pattern, narrower).at(middles, quiet);
    const std::vector<double> sums = KernelSum(pattern, smoother_).at(at.places, quiet);
    for (std::size_t i = 0; i < values.size(); ++i) {
      const auto [u, v] = at.pairs[i];
      values[i] = (sums[u] * sums[v] - heights[i] * values[i]) / (masses[u] * masses[v]);
    }
    return values;
  };
}

Surface KernelTrend::surface(const std::vector<Vec2>& points, Monitor& monitor) const {
  constexpr double kMostAcross = 2048;
  constexpr std::size_t kTile = KernelSum::kTile;
  const Box& box = window_.bounds();
  const Grid grid = Grid::covering(box, std::max(smoother_.bandwidth / 8, box.longer_side() / kMostAcross));

  // The correction is a kernel sum in which each point weighs one over the plain estimate there.
  const KernelSum sum(Pattern{points}, smoother_);
  Pattern ratios{points, mass_.at(points, monitor)};
  const std::vector<double> sums = sum.at(points, monitor);
  for (std::size_t i = 0; i < sums.size(); ++i) ratios.weights[i] /= sums[i];
  const KernelSum correction(ratios, smoother_);

  // Multiply the two sums, each with its edge correction, in the cells that touch the window.
  const auto values = std::make_shared<std::vector<double>>(grid.size());
  parallel_for(grid.rows, [&](std::size_t row) {
    for (std::size_t column = 0; column < grid.columns; column += kTile) {
      const Grid tile = grid.part(column, row, kTile, 1);
      const std::span cells(&(*values)[row * grid.columns + column], tile.columns);
      std::vector<double> factors(tile.columns);
      sum.on_tile(tile, cells);
      correction.on_tile(tile, factors);
      for (std::size_t i = 0; i < cells.size(); ++i) {
        const Vec2 centre{tile.x(i), tile.y(0)};
        if (!window_.encloses(centre) && !window_.index().touches(Box{centre, centre}.grown(grid.cell.x / 2)))
          cells[i] = 0;
      }
      mass_.divide(tile, cells);
      std::transform(cells.begin(), cells.end(), factors.begin(), cells.begin(), std::multiplies<>());
      mass_.divide(tile, cells);
    }
  });

  // A place takes the value of its cell.
  const auto at = [grid, values](Vec2 p) {
    const auto index = [&](double offset, std::size_t count) {
      return std::min(count - 1, static_cast<std::size_t>(std::max(0.0, offset / grid.cell.x)));
    };
    return (*values)[index(grid.corner.y - p.y, grid.rows) * grid.columns + index(p.x - grid.corner.x, grid.columns)];
  };
  return {at, *std::max_element(values->begin(), values->end())};
}

double trend_sd(const std::vector<Vec2>& points, double max_distance) {
  const PointStrips merged = PointStrips(Pattern{points}).merged();
  return std::max(merged.size() > 1 ? scott_sd(merged) : 0, max_distance / 4);
}

}  // namespace stipple
