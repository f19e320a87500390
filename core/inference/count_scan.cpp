#include "core/inference/count_scan.h"

#include "core/inference/excess.h"

namespace stipple {

Grid CountScan::grid_for(const Box& box, double side) {
  const double whole = box.longer_side();
  const double across = std::exp2(std::clamp(std::floor(std::log2(whole / side) + kMargin), 1.0, 9.0));
  const auto count = static_cast<std::size_t>(across);
  return {box.centre() + 0.5 * Vec2{-whole, whole}, {whole / across, whole / across}, count, count};
}

void CountScan::add(Grid grid, std::vector<Cell> cells, std::size_t part) {
  assert(cells.size() == grid.size());
  // A sliver may hold a point that was put on the boundary.
  constexpr double kLeastExpected = 0.5;
  for (std::size_t index = 0;; ++index) {
    Size& size = index < sizes_.size() ? sizes_[index] : sizes_.emplace_back();
    const std::size_t wide = std::min<std::size_t>(grid.columns, 2);
    const std::size_t high = std::min<std::size_t>(grid.rows, 2);
    const Grid coarse{grid.corner, 2 * grid.cell, grid.columns / wide, grid.rows / high};
    std::vector<Cell> merged(coarse.size());
    for (std::size_t row = 0; row + high <= grid.rows; ++row) {
      for (std::size_t column = 0; column + wide <= grid.columns; ++column) {
        Cell sum;
        for (std::size_t k = 0; k < wide * high; ++k) {
          const Cell& cell = cells[(row + k / wide) * grid.columns + column + k % wide];
          sum = {sum.count + cell.count, sum.expected + cell.expected};
        }
        if (row % 2 == 0 && column % 2 == 0) merged[row / 2 * coarse.columns + column / 2] = sum;
        if (!(sum.expected > kMargin)) continue;

        ++size.squares;
        const double z = greater_excess(std::abs(size.peak.z), sum.count / dispersion_,
                                        std::max(sum.expected, kLeastExpected) / dispersion_);
        if (!exceeds(z, std::abs(size.peak.z))) continue;
        const Grid own = grid.part(column, row, wide, high);
        size.peak = {{own.centres().centre(), part},
                     own.extent().x,
                     sum.count,
                     sum.expected,
                     std::copysign(z, sum.count - sum.expected)};
      }
    }
    if (coarse.size() == 1) return;
    grid = coarse;
    cells = std::move(merged);
  }
}

CountPeak CountScan::peak() const {
  // The logarithm still ranks them where the chance itself is too small for a number.
  CountPeak best;
  double least = kInfinity;
  for (const auto& [squares, peak] : sizes_) {
    const double log_p = std::log(2 * std::max(1.0, squares) * static_cast<double>(sizes_.size())) - square(peak.z) / 2;
    if (log_p < least) std::tie(best, least) = std::pair(peak, log_p);
  }
  best.p_value = std::min(1.0, std::exp(least));
  return best;
}

}  // namespace stipple
