#pragma once

#include <vector>

#include "core/estimators/summary.h"
#include "geometry/network/places.h"

namespace stipple {

/// The corrected K and g of Ang, Baddeley and Nair (2012), of one type or from the first to the second. A curve is K at
/// each distance and then g at each, so that one envelope covers both. Weights are left aside.
class NetworkPairs : public Summary<NetworkSample> {
 public:
  /// The network must outlive it.
  NetworkPairs(const Network& network, double max_distance, std::size_t steps);

  const std::vector<double>& distances() const override { return distances_; }
  std::vector<double> curve(const NetworkSample& sample, Monitor& monitor) const override;
  std::vector<double> random_values() const override;

  /// The radius of g's Epanechnikov kernel.
  double bandwidth() const { return distances_.back() / 16; }

 private:
  const Network& network_;
  std::vector<double> distances_;
  std::size_t bins_per_step_;
  double bin_width_;
};

}  // namespace stipple
