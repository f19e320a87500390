#include "core/inference/line/excess_profile.h"

#include "core/inference/excess.h"

namespace stipple {

ExcessProfile::ExcessProfile(const Stretch& stretch, std::size_t index, const LineDesign& design, const Pieces& pieces,
                             const Smoother& smoother)
    : profiler_(pieces, smoother, design.intervals ? design.marks[index].count : stretch.x.size(), stretch.rounding),
      expected_(pieces.size()),
      per_sum_(pieces.size()) {
  // Where the kernel can tell the marks apart, λ₀ is their point masses. Counts may be so high that it always matters.
  const bool on_marks = design.intervals || design.marks[index].step > smoother.sd() / 4;
  const Stretch marks = on_marks ? design.expected_marks(stretch, index) : Stretch{};
  const double reach = smoother.reach() + stretch.rounding + kNoise * stretch.length;
  for (std::size_t k = 0; k < pieces.size(); ++k) {
    const double at = pieces.middle(k);
    double e = 0;
    double v = 0;
    if (on_marks) {
      const auto first = std::lower_bound(marks.x.begin(), marks.x.end(), at - reach) - marks.x.begin();
      for (auto i = static_cast<std::size_t>(first); i < marks.x.size() && marks.x[i] <= at + reach; ++i) {
        const double kernel = smoother.density(smoother.kernel == Kernel::Uniform ? 0 : marks.x[i] - at);
        e += kernel * marks.w[i];
        v += square(kernel) * marks.w[i];
      }
    } else {
      e = design.intensity(stretch) * profiler_.inside(k);
      v = design.intensity(stretch) * (smoother.squares_below(at) - smoother.squares_below(at - stretch.length));
    }
    // At the very rim of the only mark in reach, e/v would magnify the rounding of the sum.
    if (!(v > kMargin * e * smoother.density(0))) continue;
    per_sum_[k] = e / (v * design.dispersion);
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
  for (std::size_t k = 0; k < sums.size(); ++k) {
    // z² is at most twice Pearson's term, and once above the mean, which spares nearly every logarithm.
    const double gap = sums[k] * per_sum_[k] - expected_[k];
    if (gap * gap * (gap > 0 ? 1 : 2) > least * least * expected_[k])
      least = std::max(least, std::abs(standardised_excess(sums[k] * per_sum_[k], expected_[k])));
  }
  return least;
}

}  // namespace stipple
