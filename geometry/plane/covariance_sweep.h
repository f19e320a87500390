#pragma once

#include <cstddef>
#include <vector>

#include "geometry/plane/window.h"

namespace stipple {

/// The set covariance γ(v) = area(E ∩ (E + v)) along one direction, at all distances at once, exact up to rounding.
///
/// Turn the direction onto the x axis, let s = ±1 for an edge that rises or falls, and D(y) be the gap between two
/// edges at height y. Then γ(r) = a − (r/2) Σₑ|Δyₑ| − Σ_{e<f} sₑ s_f ∫ (r − D(y))₊ dy.
///
/// Returns γ/a at r = 0, step, … steps·step.
std::vector<double> covariance_along(const Window& window, double angle, double step, std::size_t steps);

/// The slope −γ′(0) along a direction: half the width of all the edges' shadows across it.
double covariance_slope(const Window& window, double angle);

}  // namespace stipple
