#include "core/inference/line/excess_profile.h"

#include "core/inference/excess.h"

namespace stipple {

ExcessProfile::ExcessProfile(const Stretch& stretch, std::size_t index, const LineRecording& recording,
                             const Pieces& pieces, const Smoother& smoother)
    : profiler_(pieces, smoother, recording.intervals ? recording.ticks[index].count : stretch.x.size(),
                stretch.rounding),
      expected_(pieces.size()),
      per_sum_(pieces.size()) {
  // Where the kernel can tell the ticks apart, λ₀ is their point masses. Counts may be so high that it always matters.
  const bool on_ticks = recording.intervals || recording.ticks[index].step > smoother.sd() / 4;
  const Stretch ticks = on_ticks ? recording.expected_ticks(stretch, index) : Stretch{};
  const double reach = smoother.reach() + stretch.rounding + kNoise * stretch.length;
  for (std::size_t k = 0; k < pieces.size(); ++k) {
    const double at = pieces.middle(k);
    double e = 0;
    double v = 0;
    if (on_ticks) {
      const auto first = std::lower_bound(ticks.x.begin(), ticks.x.end(), at - reach) - ticks.x.begin();
      for (auto i = static_cast<std::size_t>(first); i < ticks.x.size() && ticks.x[i] <= at + reach; ++i) {
        const double kernel = smoother.density(smoother.kernel == Kernel::Uniform ? 0 : ticks.x[i] - at);
        e += kernel * ticks.w[i];
        v += square(kernel) * ticks.w[i];
      }
    } else {
      e = recording.intensity(stretch) * profiler_.inside(k);
      v = recording.intensity(stretch) * (smoother.squares_below(at) - smoother.squares_below(at - stretch.length));
    }
    // At the very rim of the only tick in reach, e/v would magnify the rounding of the sum.
    if (!(v > kMargin * e * smoother.density(0))) continue;
    per_sum_[k] = e / (v * recording.dispersion);
    expected_[k] = e * per_sum_[k];
    greatest_if_empty_ = std::max(greatest_if_empty_, -standardised_excess(0, expected_[k]));
  }
}

double ExcessProfile::z(std::size_t piece, double intensity) const {
  if (expected_[piece] == 0) return kNull;
  return standardised_excess(intensity * profiler_.inside(piece) * per_sum_[piece], expected_[piece]);
}

double ExcessProfile::intensity_at(std::size_t piece, double z) const {
  if (expected_[piece] == 0) return kNull;
  return count_at_excess(z, expected_[piece]) / (profiler_.inside(piece) * per_sum_[piece]);
}

double ExcessProfile::greatest(const Stretch& events, double least, std::vector<double>& sums) const {
  if (events.x.empty()) return std::max(least, greatest_if_empty_);
  profiler_.sums(events, sums);
  for (std::size_t k = 0; k < sums.size(); ++k) least = greater_excess(least, sums[k] * per_sum_[k], expected_[k]);
  return least;
}

}  // namespace stipple
