#include "core/estimators/line/line_profile.h"

#include <cassert>

#include "geometry/base/parallel.h"
#include "geometry/base/simd.h"

namespace stipple {
namespace {

constexpr std::size_t kGrain = 1024;

}  // namespace

Profiler::Profiler(const Pieces& pieces, const Smoother& smoother, std::size_t events, double rounding)
    : pieces_(pieces), smoother_(smoother), tolerance_(rounding + kNoise * pieces.length) {
  assert(smoother.bandwidth > 0);

  // A direct sum costs a kernel value per event in reach, and the filter about a tenth of that per number in its bins.
  const double numbers = KernelFilter::size(smoother, pieces.step, pieces.length);
  if (pieces.step < smoother.reach() && numbers < std::min(3e7, 20 * static_cast<double>(events))) {
    filter_.emplace(smoother, pieces.step / 2, pieces.step, pieces.length, tolerance_);
  }
  for (std::size_t k = 0; k < pieces.size(); ++k) {
    inside_.push_back(smoother.mass_below(pieces.middle(k)) - smoother.mass_below(pieces.middle(k) - pieces.length));
  }
}

void Profiler::add_events(const Stretch& stretch, std::size_t begin, std::size_t end, double* out) const {
  const double reach = smoother_.reach() + tolerance_;
  const double scale = 1 / smoother_.bandwidth;
  const double peak = smoother_.density(0);
  const Kernel kernel = smoother_.kernel;
  const auto kernel_at = [&](double offset) {
    return kernel == Kernel::Uniform ? 1 : falloff(kernel, square(offset * scale));
  };

  // All middles but the last lie at (k + 1/2)·step.
  const std::size_t last = inside_.size() - 1;
  const double last_middle = pieces_.middle(last);
  const double step = pieces_.step;
  const double per_step = 1 / step;
  const auto even_end = static_cast<std::ptrdiff_t>(std::min(end, last));

  // Each event in reach adds to a run of those middles, and perhaps to the last.
  const double stop = pieces_.middle(end - 1) + reach;
  const auto first =
      std::lower_bound(stretch.x.begin(), stretch.x.end(), pieces_.middle(begin) - reach) - stretch.x.begin();
  for (auto i = static_cast<std::size_t>(first); i < stretch.x.size() && stretch.x[i] <= stop; ++i) {
    const double x = stretch.x[i];
    const double height = peak * stretch.weight(i);
    const auto from = static_cast<std::ptrdiff_t>(std::max(static_cast<double>(begin), (x - reach) * per_step + 0.5));
    const auto to = static_cast<std::ptrdiff_t>(std::min(static_cast<double>(even_end), (x + reach) * per_step + 0.5));
    for (std::ptrdiff_t k = from; k < to; ++k) out[k] += height * kernel_at((static_cast<double>(k) + 0.5) * step - x);
    if (end > last && std::abs(last_middle - x) <= reach) out[last] += height * kernel_at(last_middle - x);
  }
}

void Profiler::sums(const Stretch& stretch, std::vector<double>& out) const {
  const std::size_t size = inside_.size();
  out.assign(size, 0);
  if (!filter_) return add_events(stretch, 0, size, out.data());

  // The filter serves the evenly spaced middles, and the last piece is summed directly.
  const auto with_padding = [&](std::vector<double> column) {
    column.resize(padded(stretch.x.size()));
    return column;
  };
  DistanceBins bins(filter_->lattice());
  bins.add(with_padding(stretch.x).data(), stretch.w.empty() ? nullptr : with_padding(stretch.w).data(),
           stretch.x.size());
  parallel_ranges(size - 1, kGrain, [&](std::size_t begin, std::size_t end) {
    for (std::size_t k = begin; k < end; ++k)
      out[k] = std::max(0.0, filter_->sum(bins, static_cast<std::ptrdiff_t>(k)));
  });
  add_events(stretch, size - 1, size, out.data());
}

std::vector<double> Profiler::intensity(const Stretch& stretch, Monitor& monitor) const {
  std::vector<double> values(inside_.size());
  if (filter_) sums(stretch, values);
  Progress progress(monitor, "profile", values.size());
  parallel_ranges(values.size(), kGrain, [&](std::size_t begin, std::size_t end) {
    if (!filter_) add_events(stretch, begin, end, values.data());
    for (std::size_t k = begin; k < end; ++k) values[k] /= inside_[k];
    progress.advance(end - begin);
  });
  return values;
}

}  // namespace stipple
