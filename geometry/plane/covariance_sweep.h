#pragma once

#include <cstddef>
#include <vector>

#include "geometry/plane/window.h"

namespace stipple {

/// Computes the set covariance γ(v) = area(E ∩ (E + v)) of a window E of area a along one direction, at all distances
/// at once. It is exact up to rounding. The angle is in radians, anticlockwise from the x axis.
///
/// Turn the direction onto the x axis, let s = ±1 for an edge that rises or falls, and D(y) be the gap between two
/// edges at height y. Then γ(r) = a − (r/2) Σₑ|Δyₑ| − Σ_{e<f} sₑ s_f ∫ (r − D(y))₊ dy.
/// One sweep upwards over the vertices meets each pair of edges that share a range of heights once, so the cost is the
/// number of edges times the number that a horizontal line crosses, plus `steps`.
///
/// Returns γ/a at r = 0, step, … steps·step.
std::vector<double> covariance_along(const Window& window, double angle, double step, std::size_t steps);

/// Returns the slope −γ′(0) along a direction, which is half the total width of the edges' shadows across it.
double covariance_slope(const Window& window, double angle);

}  // namespace stipple
