#pragma once

// These tolerances are relative, and the whole library shares them. One that serves a single algorithm is named there.

#include <cmath>

namespace stipple {

/// Results of the same short calculation, done in another order, agree to this. It is some thousands of roundings.
inline constexpr double kNoise = 1e-12;

/// A length that was typed, printed or reached in steps may be this far from the one that was meant. It is well above
/// kNoise, and well below anything that a survey measures.
inline constexpr double kMargin = 1e-9;

/// This absolute value stands in for a divisor of zero, so that the quotient is huge but its square still finite.
inline constexpr double kTiny = 1e-100;

/// Returns a slightly longer reach, which is sure to include what lies at exactly the given one.
constexpr double widened(double reach) { return reach * (1 + kMargin); }

/// Returns whether `value` is above `limit` by more than noise. It is false if either is null.
inline bool exceeds(double value, double limit) { return value > limit + kNoise * std::abs(limit); }

/// Returns how many steps cover a length. A length that is a whole number of steps but for rounding gets no extra one.
inline double steps_covering(double length, double step) { return std::ceil(length / step - kMargin); }

}  // namespace stipple
