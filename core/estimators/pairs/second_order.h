#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "core/estimators/kernel/kernel_filter.h"
#include "core/estimators/pairs/pair_tally.h"

namespace stipple {

struct SecondOrderSettings {
  double max_distance = 1;
  std::size_t steps = 256;
  Correction correction = Correction::Ohser;
  /// With a smoother the estimate is the pair correlation function g; without, the K function.
  std::optional<Smoother> smoother{};
  bool reflect = true;   ///< Put k(t − d) − k(t + d) for k(t − d).
  bool unbiased = true;  ///< λ² as n(n − 1)/a², not (n/a)².
  bool overlay = false;  ///< Take the set covariance from GEOS at every shift.
};

struct SecondOrderCurve {
  std::vector<double> values;  ///< g or K at each distance. g is null where γ̄ < a/100.
  double lambda2 = 0;          ///< The estimate of λ², or of λ₁λ₂, by which the product density was divided.
  std::size_t capped = 0;
  std::size_t repeats = 0;
};

/// Estimates g or K in one window (Stoyan, Bertram and Wendrock 1993). Whatever depends only on the window is computed
/// once, here; estimate() may then be called from many threads. The window must outlive it.
class SecondOrder {
 public:
  SecondOrder(const Window& window, const SecondOrderSettings& settings, Monitor& monitor);

  const Window& window() const { return window_; }
  const SecondOrderSettings& settings() const { return settings_; }
  const std::vector<double>& distances() const { return distances_; }
  /// The greatest distance at which a pair counts.
  double reach() const { return reach_; }
  /// γ̄(r)/a up to reach(). Always there for g.
  double mean_share(double r) const { return covariance_->mean(r); }

  /// The points must lie in the window. With `second`, the cross-type function. Within one type, the weights 1/λ(xᵢ)
  /// give the inhomogeneous function. Their sum then stands for the area, as it should where λ is near zero in part.
  SecondOrderCurve estimate(const Pattern& first, const Pattern* second, Monitor& monitor) const;

 private:
  std::vector<double> product_density(const KernelFilter& filter, const DistanceBins& bins) const;
  std::vector<double> pair_measure(const DistanceBins& bins) const;

  const Window& window_;
  SecondOrderSettings settings_;
  std::vector<double> distances_;
  double reach_ = 0;
  std::unique_ptr<SetCovariance> covariance_;
  Correction per_pair_;  ///< Ohser's weight depends on distance alone, and is mostly applied after binning.
  std::optional<KernelFilter> filter_;
  Lattice lattice_;
};

}  // namespace stipple
