#pragma once

// The null of two independent types, each with a pattern of its own (Mrkvička and others 2021).

#include <memory>

#include "core/estimators/summary.h"
#include "core/inference/null.h"
#include "geometry/plane/window.h"

namespace stipple {

/// Two types, of which the second has been moved as a whole.
struct Shifted {
  Sample sample;
  /// In a rectangle the second type goes round as on a torus, and this is null. Otherwise both types are cut to this
  /// part of the window, which it shares with its shifted self. A type may then be left with no point.
  std::shared_ptr<const Window> overlap{};
  double share = 1;  ///< That is this share of the window, and the variance of an estimate is in inverse proportion.

  bool has_pairs() const { return sample.first.size() > 0 && sample.second->size() > 0; }
};

/// Outside a rectangle, a shift is as likely as its overlap is large, and keeps about a third of the window or more.
/// The window must outlive the null.
Null<Shifted> random_shifts(const Window& window, const Sample& sample);

/// The curves of one shift, which are empty if it had no pairs.
struct ShiftedCurves {
  Curves curves;
  double share = 1;
};

/// Returns the observed curves and then the shifted ones, each drawn towards their mean so that it varies as the whole
/// window's would. A value that a shift lacks becomes that mean.
std::vector<Curves> with_equal_variance(Curves observed, std::vector<ShiftedCurves> shifted);

}  // namespace stipple
