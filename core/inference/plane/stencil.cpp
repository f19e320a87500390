#include "core/inference/plane/stencil.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/inference/plane/stencil.cpp"
#include <hwy/foreach_target.h>

#include "geometry/base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {

/// Cells that mirror each other have one height, so the rows are added in pairs, and then the columns.
void smooth_rows(const Stencil& stencil, std::span<const double> cells, std::size_t columns,
                 const Stencil::TakeRow& take) {
  const std::size_t radius = stencil.radius();
  const std::size_t stride = padded(columns + 2 * radius);
  std::vector<double> folded((radius + 1) * stride);
  std::vector<double> sums(padded(columns));
  for (std::size_t first = 0; first < cells.size(); first += columns) {
    for (std::size_t apart = 0; apart <= radius; ++apart) {
      // The grid's first row is empty, and stands for those beyond it.
      const std::size_t shift = apart * columns;
      const double* above = &cells[apart > 0 && shift <= first ? first - shift : 0];
      const double* below = &cells[first + shift < cells.size() ? first + shift : 0];
      std::transform(above, above + columns, below, &folded[apart * stride + radius], std::plus());
    }
    for (std::size_t i = 0; i < columns; i += lanes()) {
      Vec total = all(0);
      for (std::size_t apart = 0; apart <= radius; ++apart) {
        const double* middle = &folded[apart * stride + radius + i];
        const double* heights = stencil.half_row(apart);
        Vec part = all(heights[0]) * load(middle);
        for (std::size_t k = 1; k <= radius; ++k) part += all(heights[k]) * (load(middle - k) + load(middle + k));
        total += part;
      }
      store(total, &sums[i]);
    }
    take(first, std::span(sums).first(columns));
  }
}

}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {

HWY_EXPORT(smooth_rows);

Stencil::Stencil(std::size_t radius, const std::function<double(double)>& height) : radius_(radius) {
  const auto reach = static_cast<int>(radius);
  for (int row = -reach; row <= reach; ++row) {
    for (int column = -reach; column <= reach; ++column) heights_.push_back(height(row * row + column * column));
  }
}

void Stencil::smooth(std::span<const double> cells, std::size_t columns, const TakeRow& take) const {
  HWY_DYNAMIC_DISPATCH(smooth_rows)(*this, cells, columns, take);
}

std::vector<double> Stencil::smoothed(std::span<const double> cells, std::size_t columns) const {
  std::vector<double> sums;
  sums.reserve(cells.size());
  smooth(cells, columns,
         [&](std::size_t, std::span<const double> row) { sums.insert(sums.end(), row.begin(), row.end()); });
  return sums;
}

}  // namespace stipple
#endif
