#include "core/estimators/pairs/second_order.h"

#include "core/estimators/kernel/weight_sums.h"
#include "geometry/base/numbers.h"

namespace stipple {
namespace {

constexpr std::size_t kLeastKBins = 512;

}  // namespace

SecondOrder::SecondOrder(const Window& window, const SecondOrderSettings& settings, Monitor& monitor)
    : window_(window),
      settings_(settings),
      distances_(even_steps(settings.max_distance, settings.steps)),
      per_pair_(settings.correction) {
  const double step = distances_[0];
  const double tolerance = window.bounds().rounding() + 1e-12 * settings.max_distance;
  reach_ = settings.max_distance + (settings.smoother ? settings.smoother->reach() : 0) + tolerance;
  const bool translation = settings.correction == Correction::Translation;
  if (settings.smoother || translation || settings.correction == Correction::Ohser) {
    covariance_ = settings.overlay ? overlay_covariance(window, reach_, step, monitor)
                                   : fast_covariance(window, reach_, translation, monitor);
  }
  if (settings.correction == Correction::Ohser) {
    // Near the cap the weight has a kink, and capped pairs must be counted one by one.
    const std::vector<double> probes = even_steps(reach_, kLeastKBins);
    const bool smooth =
        std::all_of(probes.begin(), probes.end(), [&](double r) { return mean_share(r) > 10 * kLeastShare; });
    if (settings.smoother || smooth) per_pair_ = Correction::None;
  }
  if (settings.smoother) {
    lattice_ = filter_.emplace(*settings.smoother, step, step, reach_, tolerance).lattice();
    return;
  }
  // Bin 0 holds coincident points; each later one ends just beyond a multiple of the cell.
  const std::size_t per_step = (kLeastKBins + settings.steps - 1) / settings.steps;
  const double cell = step / static_cast<double>(per_step);
  lattice_ = {.origin = tolerance - cell,
              .cell = cell,
              .cells = per_step * settings.steps + 1,
              .moments = per_pair_ == settings.correction ? 1U : 4U};
}

SecondOrderCurve SecondOrder::estimate(const Pattern& first, const Pattern* second, Monitor& monitor) const {
  const double area = window_.area();
  const double height = strip_height(reach_, static_cast<double>((second != nullptr ? *second : first).size()) / area);
  const PointStrips points(first, window_.bounds().low.y, height);
  std::optional<PointStrips> others;
  if (second != nullptr) others.emplace(*second, window_.bounds().low.y, height);
  const PairTally tally = tally_pairs({window_, covariance_.get(), per_pair_, reach_, lattice_}, points,
                                      others ? &*others : nullptr, monitor);

  const WeightSums sums(first.size(), first.weights);
  const double distinct = sums.total - (settings_.unbiased ? sums.squares / sums.total : 0);
  const double pairs = second != nullptr ? sums.total * WeightSums(second->size(), second->weights).total
                                         : distinct * (first.weights.empty() ? sums.total : area);
  SecondOrderCurve curve{filter_ ? product_density(*filter_, tally.bins) : pair_measure(tally.bins),
                         pairs / square(area), tally.capped, points.repeats() + (others ? others->repeats() : 0)};
  // An unordered pair within one pattern stands for two ordered ones.
  for (double& value : curve.values) value *= (second != nullptr ? 1 : 2) / curve.lambda2;
  return curve;
}

std::vector<double> SecondOrder::product_density(const KernelFilter& filter, const DistanceBins& bins) const {
  std::vector<double> values;
  for (const double r : distances_) {
    const std::ptrdiff_t k = std::ssize(values);
    const double direct = filter.sum(bins, k);
    double total = direct - (settings_.reflect ? filter.sum(bins, -k - 2) : 0);
    if (total <= 1e-13 * direct || total < 0) total = 0;
    const double share = mean_share(r);
    const double covered = window_.area() * (settings_.correction == Correction::Ohser ? share : 1);
    values.push_back(share < kLeastShare ? kNull : total / (2 * kPi * r * covered));
  }
  return values;
}

std::vector<double> SecondOrder::pair_measure(const DistanceBins& bins) const {
  const std::size_t per_step = (lattice_.cells - 1) / settings_.steps;
  const std::function<double(double)> weight = [&](double d) { return 1 / mean_share(d); };
  std::vector<double> values;
  double total = bins.sums()[0];
  for (std::size_t bin = 1; bin < lattice_.cells; ++bin) {
    total += lattice_.moments == 1 ? bins.sums()[bin] : bins.sum_of(bin, weight);
    if (bin % per_step == 0) values.push_back(total / window_.area());
  }
  return values;
}

}  // namespace stipple
