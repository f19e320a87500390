#pragma once

// The tolerances that the whole library shares. One that serves a single algorithm is named beside it.

#include <cmath>

namespace stipple {

/// Results of the same short calculation, done in another order, agree to this. It is some thousands of roundings.
inline constexpr double kNoise = 1e-12;

/// A length that was typed, printed or reached in steps may be this far from the one that was meant. It is well above
/// kNoise, and well below anything that a survey measures.
inline constexpr double kMargin = 1e-9;

/// Stands in for a divisor of zero, so that the quotient is huge but its square still finite.
inline constexpr double kTiny = 1e-100;

/// A reach that is sure to include what lies at exactly that distance.
constexpr double widened(double reach) { return reach * (1 + kMargin); }

/// Whether `value` is above `limit` by more than noise. False if either is null.
inline bool exceeds(double value, double limit) { return value > limit + kNoise * std::abs(limit); }

/// How many steps cover a length. 0.3 is three steps of 0.1, though the quotient of the doubles is not 3.
inline double steps_covering(double length, double step) { return std::ceil(length / step - kMargin); }

}  // namespace stipple
