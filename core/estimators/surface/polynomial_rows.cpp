#include "core/estimators/surface/polynomial_rows.h"

#include <cassert>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/estimators/surface/polynomial_rows.cpp"
#include <hwy/foreach_target.h>

#include "geometry/base/simd-inl.h"

#ifndef STIPPLE_POLYNOMIAL_ROWS_TYPES
#define STIPPLE_POLYNOMIAL_ROWS_TYPES
namespace stipple {

/// This holds the coefficients of u⁰ … u⁴, where u counts columns from the middle of the grid, and then the number of
/// points in reach. That count lets a cell with none be exactly 0.
struct alignas(64) RowTerms {
  static constexpr std::size_t kCount = 5;
  std::array<double, kLanes> c{};
};

}  // namespace stipple
#endif

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {

/// Adds the changes that points [begin, end) make to the running sums; a row has one more of them than cells.
void add_changes(const PointStrips& points, std::size_t begin, std::size_t end, const Smoother& smoother,
                 const Grid& grid, RowTerms* changes) {
  const double h = smoother.bandwidth * (smoother.kernel == Kernel::Uniform ? 1 + kRimSlack / 2 : 1);
  const double a = square(grid.cell.x / h);
  const auto columns = static_cast<double>(grid.columns);
  const Vec iota = hn::Iota(Tag(), 0);
  for (std::size_t i = begin; i < end; ++i) {
    const double column = (points.x()[i] - grid.corner.x) / grid.cell.x - 0.5;
    const double row = (grid.corner.y - points.y()[i]) / grid.cell.y - 0.5;
    const double top = std::max(0.0, std::ceil(row - h / grid.cell.y));
    const double bottom = std::min(static_cast<double>(grid.rows) - 1, std::floor(row + h / grid.cell.y));
    if (top > bottom) continue;

    // With A = 1 − (dy/h)² and q = a(u − p)², the kernel is 1, A − q or (A − q)²: fixed + A·linear + A²·quadratic.
    const double w = points.weight(i);
    const double p = column - columns / 2;
    const double q0 = a * p * p;
    const double q1 = -2 * a * p;
    RowTerms fixed{{w, 0, 0, 0, 0, 1}};
    RowTerms linear;
    RowTerms quadratic;
    if (smoother.kernel == Kernel::Epanechnikov) {
      fixed = {{-w * q0, -w * q1, -w * a, 0, 0, 1}};
      linear = {{w}};
    } else if (smoother.kernel == Kernel::Quartic) {
      fixed = {{w * q0 * q0, 2 * w * q0 * q1, w * (q1 * q1 + 2 * q0 * a), 2 * w * q1 * a, w * a * a, 1}};
      linear = {{-2 * w * q0, -2 * w * q1, -2 * w * a}};
      quadratic = {{w}};
    }

    // In each row, the polynomial enters at the first cell of the kernel's chord and leaves after the last.
    const auto past = static_cast<std::size_t>(bottom) + 1;
    for (auto first = static_cast<std::size_t>(top); first < past; first += lanes()) {
      const Vec rows = iota + all(static_cast<double>(first));
      const Vec dy = (rows - all(row)) * all(grid.cell.y / h);
      const Vec height = hn::Max(hn::NegMulAdd(dy, dy, all(1)), all(0));
      const Vec half = hn::Sqrt(height) * all(h / grid.cell.x);
      const Vec base = rows * all(columns + 1);
      std::array<double, kLanes> heights{};
      std::array<int32_t, kLanes> enter{};
      std::array<int32_t, kLanes> leave{};
      store(height, heights.data());
      store_indices(base + clamp(hn::Ceil(all(column) - half), all(0), all(columns)), enter.data());
      store_indices(base + clamp(hn::Floor(all(column) + half) + all(1), all(0), all(columns)), leave.data());
      for (std::size_t lane = 0; lane < std::min(lanes(), past - first); ++lane) {
        const Vec level = all(heights[lane]);
        for (std::size_t k = 0; k <= RowTerms::kCount; k += lanes()) {
          const Vec terms =
              hn::MulAdd(level, hn::MulAdd(level, load(&quadratic.c[k]), load(&linear.c[k])), load(&fixed.c[k]));
          store(load(&changes[enter[lane]].c[k]) + terms, &changes[enter[lane]].c[k]);
          store(load(&changes[leave[lane]].c[k]) - terms, &changes[leave[lane]].c[k]);
        }
      }
    }
  }
}

/// Runs along each row, and leaves the changes at zero for the next band.
void run_rows(RowTerms* changes, const Grid& grid, double peak, double* out) {
  for (std::size_t row = 0; row < grid.rows; ++row) {
    std::array<double, RowTerms::kCount + 1> c{};
    double u = -static_cast<double>(grid.columns) / 2;
    for (std::size_t column = 0; column < grid.columns; ++column, ++u) {
      for (std::size_t k = 0; k < c.size(); ++k) c[k] += changes->c[k];
      *changes++ = {};
      const double value = c[0] + u * (c[1] + u * (c[2] + u * (c[3] + u * c[4])));
      *out++ = c[RowTerms::kCount] > 0 ? peak * std::max(0.0, value) : 0;
    }
    *changes++ = {};
  }
}

}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {

HWY_EXPORT(add_changes);
HWY_EXPORT(run_rows);

void sum_polynomial_rows(const PointStrips& points, const Smoother& smoother, const Grid& grid, std::span<double> out) {
  assert(!smoother.gaussian() && out.size() == grid.size());
  constexpr std::size_t kBand = 32;
  std::vector<RowTerms> changes(kBand * (grid.columns + 1));
  for (std::size_t row = 0; row < grid.rows; row += kBand) {
    const Grid band = grid.part(0, row, grid.columns, kBand);
    points.visit(band.centres().grown(widened(smoother.bandwidth)), [&](std::size_t begin, std::size_t end) {
      HWY_DYNAMIC_DISPATCH(add_changes)(points, begin, end, smoother, band, changes.data());
    });
    HWY_DYNAMIC_DISPATCH(run_rows)(changes.data(), band, smoother.planar_density(0), &out[row * grid.columns]);
  }
}

}  // namespace stipple
#endif
