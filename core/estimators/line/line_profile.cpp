#include "core/estimators/line/line_profile.h"

#include "geometry/base/parallel.h"
#include "geometry/base/simd.h"

namespace stipple {

Profiler::Profiler(const Pieces& pieces, const Smoother& smoother, std::size_t events, double rounding)
    : pieces_(pieces), smoother_(smoother), tolerance_(rounding + kNoise * pieces.length) {
  // A direct sum costs a kernel value per event in reach, and the filter about a tenth of that per number in its bins.
  const double numbers = KernelFilter::size(smoother, pieces.step, pieces.length);
  if (pieces.step < smoother.reach() && numbers < std::min(3e7, 20 * static_cast<double>(events))) {
    filter_.emplace(smoother, pieces.step / 2, pieces.step, pieces.length, tolerance_);
  }
  for (std::size_t k = 0; k < pieces.size(); ++k) {
    inside_.push_back(smoother.mass_below(pieces.middle(k)) - smoother.mass_below(pieces.middle(k) - pieces.length));
  }
}

double Profiler::direct_sum(const Stretch& stretch, double at) const {
  const double reach = smoother_.reach() + tolerance_;
  const double scale = 1 / smoother_.bandwidth;
  const double* x = stretch.x.data();
  const double* end = x + stretch.x.size();
  double total = 0;
  for (const double* event = std::lower_bound(x, end, at - reach); event < end && *event <= at + reach; ++event) {
    const double q = smoother_.kernel == Kernel::Uniform ? 0 : square((*event - at) * scale);
    total += stretch.weight(static_cast<std::size_t>(event - x)) * falloff(smoother_.kernel, q);
  }
  return total * smoother_.density(0);
}

std::vector<double> Profiler::intensity(const Stretch& stretch, Monitor& monitor) const {
  std::optional<DistanceBins> bins;
  if (filter_) {
    const auto with_padding = [&](std::vector<double> column) {
      column.resize(padded(stretch.x.size()));
      return column;
    };
    bins.emplace(filter_->lattice());
    bins->add(with_padding(stretch.x).data(), stretch.w.empty() ? nullptr : with_padding(stretch.w).data(),
              stretch.x.size());
  }
  std::vector<double> values(pieces_.size());
  Progress progress(monitor, "profile", values.size());
  parallel_ranges(values.size(), 1024, [&](std::size_t begin, std::size_t end) {
    for (std::size_t k = begin; k < end; ++k) {
      const bool on_lattice = bins && filter_ && k + 1 < values.size();
      const double total =
          on_lattice ? filter_->sum(*bins, static_cast<std::ptrdiff_t>(k)) : direct_sum(stretch, pieces_.middle(k));
      values[k] = std::max(0.0, total) / inside_[k];
    }
    progress.advance(end - begin);
  });
  return values;
}

}  // namespace stipple
