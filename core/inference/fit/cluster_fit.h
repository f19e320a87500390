#pragma once

#include <optional>

#include "core/inference/fit/site.h"
#include "core/models/contrast.h"

namespace stipple {

/// With fewer in the window, their parameters are rough and biased.
inline constexpr double kFewClusters = 10;

struct FittedModel {
  Model model;
  ContrastFit fit;
  Contrast contrast;  ///< That was minimised.
  /// The distances at which the fit is shown and tested: those of the contrast, and perhaps some more.
  std::vector<double> r;
  Observation observed;
};

/// What simulations of a fitted model say of it.
struct Assessment {
  /// Each parameter's limits. Together they are no process that was fitted.
  Model low;
  Model high;
  std::vector<Interval> coefficients;
  Envelope envelope;  ///< Of K, with the p-value of the fit.
};

/// Fits models to a site's K function.
///
///     const ClusterFitter fitter(site, 50, false, monitor);
///     const FittedModel thomas = fitter.fit(Process::Thomas);
///     if (thomas.fit.bound == Bound::None) show(thomas.model, fitter.assess(thomas, testing, monitor));
class ClusterFitter {
 public:
  /// No distance beyond `widest` is used. Unless it `is_given`, a fit ends at five standard deviations of its clusters,
  /// since beyond them K adds only noise. `widest` must be over four times the site's rounding, and the site must
  /// outlive this.
  ClusterFitter(const Site& site, double widest, bool is_given, Monitor& monitor);

  /// Poisson, Thomas, MaternCluster or TwoScale.
  FittedModel fit(Process process) const;

  /// Fits each simulated pattern anew. The limits are the basic bootstrap's, on a logarithmic scale. The test is of
  /// what the fit leaves over, since the data's K, having been fitted, is nearer to the model than a simulated one.
  Assessment assess(const FittedModel& fitted, const Testing& testing, Monitor& monitor) const;

  /// The p-value of how much a second scale lowers the contrast, among patterns of the best model with one.
  double test_two_scales(Testing testing, Monitor& monitor) const;

 private:
  /// The place of the first distance that is at least r, or of the last.
  std::size_t place_of(double r) const;
  /// The integral up to a place, over r or over its logarithm.
  Contrast contrast_to(std::size_t last, bool logarithmic, Spread spread) const;
  FittedModel fitted(Contrast contrast, std::size_t scales, double shown) const;

  const Site& site_;
  Site::Extent extent_;
  bool is_given_;
  std::vector<double> r_;
  Observation observed_;
};

}  // namespace stipple
