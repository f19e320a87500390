#include "core/estimators/pairs/pair_correlation.h"

namespace stipple {

PairCorrelation::PairCorrelation(const Window& window, const PairSettings& settings, const RingKernel& ring,
                                 Monitor& monitor)
    : PairSummary(window, settings, ring.smoother.reach(), true, monitor),
      ring_(ring),
      filter_(ring.smoother, distances()[0], distances()[0], margin(), tolerance()) {
  if (settings.correction == Correction::Ohser) per_pair_ = Correction::None;
  lattice_ = filter_.lattice();
}

std::vector<double> PairCorrelation::from_bins(const DistanceBins& bins, const OfDistance& factor) const {
  // Coincident points cancel under reflection, up to the rounding of two sums.
  constexpr double kCancelled = 1e-13;
  std::vector<double> values;
  for (const double r : distances()) {
    const std::ptrdiff_t k = std::ssize(values);
    const double direct = filter_.sum(bins, k);
    double total = direct - (ring_.reflect ? filter_.sum(bins, -k - 2) : 0);
    if (total <= kCancelled * direct || total < 0) total = 0;
    const double share = mean_share(r);
    const double covered = window().area() * (settings().correction == Correction::Ohser ? share : 1);
    values.push_back(share < kLeastShare ? kNull : factor(r) * total / (2 * kPi * r * covered));
  }
  return values;
}

std::vector<double> PairCorrelation::random_values() const {
  std::vector<double> values = distances();
  for (double& value : values) value = settings().correction == Correction::None ? std::max(0.0, mean_share(value)) : 1;
  return values;
}

std::vector<double> accumulated(const std::vector<double>& g) {
  std::vector<double> sums(g.size());
  for (std::size_t k = 0; k < g.size(); ++k) sums[k] = (k > 0 ? sums[k - 1] : 0) + static_cast<double>(k + 1) * g[k];
  return sums;
}

}  // namespace stipple
