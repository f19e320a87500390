#pragma once

#include "core/estimators/kernel/criterion.h"
#include "geometry/base/monitor.h"
#include "geometry/index/point_strips.h"
#include "geometry/plane/window.h"

// These functions choose bandwidths for the intensity in a window. Each needs at least two points, with repeated
// positions merged as by PointStrips::merged().

namespace stipple {

/// Returns Diggle's criterion for a disc of radius t, with Ohser's weights, from the median nearest-neighbour distance
/// up to a positive `top`. The pairs are tallied once into bins, which serve every radius.
///
/// Where more than `pair_budget` pairs are in reach, the long distances use a thinned pattern, with a notice. A search
/// for the best starts with a hundredth of that budget, and spends more only where it may matter.
Criterion planar_criterion(const PointStrips& points, const Window& window, double top, Monitor& monitor,
                           Criterion::Search search = Criterion::Search::Whole, double pair_budget = 6e8);

/// Returns Scott's rule as a standard deviation: n^(−1/6) times the root mean variance of the two coordinates. With
/// weights, n is (Σw)²/Σw².
double scott_sd(const PointStrips& merged);

/// Returns the standard deviation of the Gaussian kernel that maximises the leave-one-out Poisson likelihood. The
/// search runs from half the median nearest-neighbour distance up to `top`, by octaves, and refines the best of those
/// to 1/32 of an octave.
double likelihood_sd(const PointStrips& merged, const Window& window, double top, Monitor& monitor);

/// Returns the standard deviation for a map of risk: that at which the other points best predict whether a point is a
/// case or a control. The search is as above, but starts at the greater of the two median nearest-neighbour distances.
double risk_sd(const PointStrips& cases, const PointStrips& controls, double top, Monitor& monitor);

}  // namespace stipple
