#pragma once

#include "core/estimators/kernel/criterion.h"
#include "geometry/base/monitor.h"
#include "geometry/index/point_strips.h"
#include "geometry/plane/window.h"

// Bandwidths for intensity in a window. Each takes at least two points from PointStrips::merged().

namespace stipple {

/// Diggle's criterion for a disc of radius t, with Ohser's weights, from the median nearest-neighbour distance up to
/// `top`. Where more than `pair_budget` pairs are in reach, the long distances use a thinned pattern, with a notice.
/// A search for the best starts with a hundredth of that budget, and spends more only where it may matter.
Criterion planar_criterion(const PointStrips& points, const Window& window, double top, Monitor& monitor,
                           Criterion::Search search = Criterion::Search::Whole, double pair_budget = 6e8);

/// Scott's rule, as a standard deviation: n^(−1/6) times the root mean variance of the two coordinates.
double scott_sd(const Pattern& merged);

/// The standard deviation of the Gaussian kernel that maximises the leave-one-out Poisson likelihood, from half the
/// median nearest-neighbour distance up to `top`.
double likelihood_sd(const PointStrips& merged, const Window& window, double top, Monitor& monitor);

/// The same for a map of risk: that at which the other points best predict whether a point is a case or a control. The
/// search starts at the greater of the two median nearest-neighbour distances.
double risk_sd(const PointStrips& cases, const PointStrips& controls, double top, Monitor& monitor);

}  // namespace stipple
