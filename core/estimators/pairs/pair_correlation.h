#pragma once

#include "core/estimators/kernel/kernel_filter.h"
#include "core/estimators/pairs/pair_summary.h"
#include "core/estimators/pairs/ring_mass.h"

namespace stipple {

/// The pair correlation function g says how common pairs at distance r are, against random points. It has no unit, and
/// is null where γ̄ < a/100.
class PairCorrelation : public PairSummary {
 public:
  PairCorrelation(const Window& window, const PairSettings& settings, const RingKernel& ring, Monitor& monitor);

  const RingKernel& ring() const { return ring_; }
  std::string_view name() const override { return "g"; }
  std::vector<double> random_values() const override;

 private:
  std::vector<double> from_bins(const DistanceBins& bins, const OfDistance& factor) const override;

  RingKernel ring_;
  KernelFilter filter_;
};

/// Returns a running sum of r·g(r), which rises and falls with K.
std::vector<double> accumulated(const std::vector<double>& g);

}  // namespace stipple
