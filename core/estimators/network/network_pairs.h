#pragma once

#include <vector>

#include "core/estimators/summary.h"
#include "geometry/network/places.h"

namespace stipple {

/// The corrected curves "K" and "g" of Ang, Baddeley and Nair (2012), of one type or from the first to the second. For
/// random events K is r and g is 1. Weights are left aside.
///
/// A pair at distance d counts as one over the number of places on the network that are at that distance from its first
/// event. Pairs go into at least 1,024 bins whose edges include the distances of K, so K is exact. g smooths the bins,
/// each from its centre of weight.
class NetworkPairs : public Summary<NetworkSample> {
 public:
  /// The network must outlive it.
  NetworkPairs(const Network& network, double max_distance, std::size_t steps);

  const std::vector<double>& distances() const override { return distances_; }
  /// There must be two events, or one of each type.
  Curves curves(const NetworkSample& sample, Monitor& monitor) const override;

  /// Returns the radius of g's Epanechnikov kernel.
  double bandwidth() const { return distances_.back() / 16; }

 private:
  const Network& network_;
  std::vector<double> distances_;
  std::size_t bins_per_step_;
  double bin_width_;
};

}  // namespace stipple
