#include "core/estimators/kernel/kernel_filter.h"

#include <cassert>

namespace stipple {
namespace {

/// With few bins, consecutive distances would keep waiting on the same one.
constexpr double kLeastCells = 64;

double cells_per_step(const Smoother& smoother, double step, double greatest) {
  const double widest = std::min(greatest / kLeastCells, smoother.gaussian() ? smoother.bandwidth / 5 : step);
  return std::max(1.0, steps_covering(step, widest));
}

std::size_t moments_for(Kernel kernel) {
  return kernel == Kernel::Uniform ? 1 : kernel == Kernel::Epanechnikov ? 4 : 8;
}

}  // namespace

double KernelFilter::size(const Smoother& smoother, double step, double greatest) {
  const double cells = (greatest + 2 * smoother.reach()) / step * cells_per_step(smoother, step, greatest);
  return cells * static_cast<double>(moments_for(smoother.kernel)) * (smoother.gaussian() ? 1 : 2);
}

KernelFilter::KernelFilter(const Smoother& smoother, double first, double step, double greatest, double tolerance) {
  assert(smoother.bandwidth > 0 && step > 0 && greatest > 0);

  // Every kernel starts on the edge of a cell, and ends at the same fraction of one, where the cells are halved.
  const double reach = smoother.reach() + (smoother.kernel == Kernel::Uniform ? tolerance : 0);
  const double per_step = cells_per_step(smoother, step, greatest);
  const double cell = step / per_step;
  const double span = 2 * reach / cell;
  const double cells_before = std::ceil((first - reach) / cell) + 1;
  lattice_ = {.origin = first - reach - cells_before * cell,
              .cell = cell,
              .cells = static_cast<std::size_t>(greatest / cell) + 5,
              .moments = moments_for(smoother.kernel),
              .halved = !smoother.gaussian(),
              .split = span - std::floor(span)};

  // Expand the kernel about the start of each bin that it covers.
  const std::size_t bins_per_cell = lattice_.halved ? 2 : 1;
  const auto sums_per_cell = static_cast<std::ptrdiff_t>(bins_per_cell * lattice_.moments);
  first_sum_ = static_cast<std::ptrdiff_t>(cells_before) * sums_per_cell;
  sums_per_step_ = static_cast<std::ptrdiff_t>(per_step) * sums_per_cell;
  for (std::size_t bin = 0; bin <= bins_per_cell * static_cast<std::size_t>(span); ++bin) {
    const std::size_t whole = bin / bins_per_cell;
    const double start = static_cast<double>(whole) + static_cast<double>(bin % bins_per_cell) * lattice_.split;
    const auto terms = smoother.expansion(start * cell - reach, cell);
    coefficients_.insert(coefficients_.end(), terms.data(), terms.data() + lattice_.moments);
  }
}

double KernelFilter::sum(const DistanceBins& bins, std::ptrdiff_t k) const {
  assert(bins.sums().size() == lattice_.bins() * lattice_.moments);
  const std::ptrdiff_t start = first_sum_ + k * sums_per_step_;
  const std::ptrdiff_t begin = std::max<std::ptrdiff_t>(start, 0);
  const std::ptrdiff_t end = std::min(start + std::ssize(coefficients_), std::ssize(bins.sums()));
  if (begin >= end) return 0;
  return dot_product(bins.sums().data() + begin, coefficients_.data() + (begin - start),
                     static_cast<std::size_t>(end - begin));
}

}  // namespace stipple
