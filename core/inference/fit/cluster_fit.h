#pragma once

#include <optional>

#include "core/inference/envelope.h"
#include "core/inference/fit/observed_pattern.h"
#include "core/inference/monte_carlo.h"
#include "core/models/contrast.h"

namespace stipple {

/// With fewer clusters than this in the window, their parameters are rough and biased.
inline constexpr double kFewClusters = 10;

struct FittedModel {
  Model model;
  ContrastFit fit;
  Contrast contrast;  ///< This is the one that was minimised.
  /// The fit is shown and tested at these distances, which are those of the contrast and perhaps some more.
  std::vector<double> r;
  Observation observed;
};

/// What simulations of a fitted model say of it.
struct Assessment {
  /// These hold each parameter's limits. Together they are no process that was fitted.
  Model low;
  Model high;
  std::vector<Interval> coefficients;
  Envelope envelope;  ///< This is K's, and has the p-value of the fit.
  double share = 1;   ///< The test and the simulations took this random share of the events.
};

/// Fits models to a pattern's K function.
///
///     const ClusterFitter fitter(pattern, 50, false, monitor);
///     const FittedModel thomas = fitter.fit(Process::Thomas);
///     if (thomas.fit.bound == Bound::None) show(thomas.model, fitter.assess(thomas, testing, monitor));
class ClusterFitter {
 public:
  /// No distance beyond `widest` is used. Unless it `is_given`, a fit ends at five standard deviations of its clusters,
  /// since beyond them K adds only noise. `widest` must be over four times the pattern's rounding, and the pattern must
  /// outlive this.
  ClusterFitter(const ObservedPattern& pattern, double widest, bool is_given, Monitor& monitor);

  /// The process must be Poisson, Thomas, MaternCluster or TwoScale.
  FittedModel fit(Process process) const;

  /// Fits each simulated pattern anew. The limits are the basic bootstrap's, on a logarithmic scale. The test is of
  /// what the fit leaves over, since the data's K, having been fitted, is nearer to the model than a simulated one.
  Assessment assess(const FittedModel& fitted, const Testing& testing, Monitor& monitor) const;

  /// Returns the p-value of how much a second scale lowers the contrast, among patterns of the best model with one.
  double test_two_scales(Testing testing, Monitor& monitor) const;

 private:
  /// Returns the index of the first distance that is at least r, or of the last.
  std::size_t place_of(double r) const;
  /// Sets up the integral up to an index, over r or over its logarithm.
  Contrast contrast_to(std::size_t last, bool logarithmic, Spread spread) const;
  FittedModel fitted(Contrast contrast, std::size_t scales, double shown) const;
  /// Returns the share of the events that simulations of a model take. Thinning leaves K as it is. While clusters keep
  /// a hundred events each it hardly widens the intervals, but the test sees less of their fine structure.
  double share_for(const FittedModel& fitted, const Testing& testing) const;
  /// Observes that share of the data, and then of each pattern of the model.
  std::vector<Observation> simulated(const FittedModel& fitted, const Testing& testing, Monitor& monitor) const;

  const ObservedPattern& pattern_;
  bool is_given_;
  std::vector<double> r_;
  Observation observed_;
};

}  // namespace stipple
