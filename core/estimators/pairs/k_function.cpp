#include "core/estimators/pairs/k_function.h"

#include "geometry/base/numbers.h"

namespace stipple {
namespace {

/// Ohser's weight is taken as a quadratic across a bin, which needs bins this fine.
constexpr std::size_t kLeastBins = 512;

}  // namespace

KFunction::KFunction(const Window& window, const PairSettings& settings, Monitor& monitor)
    : PairSummary(window, settings, 0, false, monitor) {
  if (settings.correction == Correction::Ohser) {
    // Near the cap the weight has a kink, and capped pairs must be counted one by one.
    const std::vector<double> probes = even_steps(margin(), kLeastBins);
    if (std::all_of(probes.begin(), probes.end(), [&](double r) { return mean_share(r) > 10 * kLeastShare; }))
      per_pair_ = Correction::None;
  }
  const std::size_t moments = per_pair_ == settings.correction ? 1 : 4;
  if (settings.min_distance > 0) {
    // Bin 0 holds all pairs up to the first distance.
    const double cell = std::log(distances()[1] / distances()[0]);
    lattice_ = {.origin = std::log(widened(distances()[0])) - cell,
                .cell = cell,
                .cells = settings.steps,
                .moments = moments,
                .logarithmic = true};
    return;
  }
  // Bin 0 holds coincident points; each later one ends just beyond a multiple of the cell.
  const std::size_t per_step = (kLeastBins + settings.steps - 1) / settings.steps;
  const double cell = distances()[0] / static_cast<double>(per_step);
  lattice_ = {.origin = tolerance() - cell, .cell = cell, .cells = per_step * settings.steps + 1, .moments = moments};
}

std::vector<double> KFunction::from_bins(const DistanceBins& bins, const OfDistance& factor) const {
  const std::size_t per_step = lattice_.logarithmic ? 1 : (lattice_.cells - 1) / settings().steps;
  const std::function<double(double)> weight = [&](double d) { return 1 / mean_share(d); };
  std::vector<double> values;
  double total = factor(0) * bins.sums()[0];
  if (lattice_.logarithmic) values.push_back(total / window().area());
  for (std::size_t bin = 1; bin < lattice_.cells; ++bin) {
    total += factor(lattice_.distance(static_cast<double>(bin) + 0.5)) *
             (lattice_.moments == 1 ? bins.sums()[bin] : bins.sum_of(bin, weight));
    if (bin % per_step == 0) values.push_back(total / window().area());
  }
  return values;
}

std::vector<double> KFunction::random_values() const {
  if (settings().correction == Correction::None) return {};
  std::vector<double> values = distances();
  for (double& value : values) value = kPi * square(value);
  return values;
}

std::vector<double> l_function(std::vector<double> k) {
  for (double& value : k) value = std::sqrt(value / kPi);
  return k;
}

}  // namespace stipple
