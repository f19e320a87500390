#pragma once

#include <vector>

#include "geometry/base/monitor.h"

namespace stipple {

/// A function of distance that is estimated from a pattern, such as K or g. `Points` is the domain's kind of pattern.
///
/// Whatever depends on the domain alone is computed when a summary is made, so that simulations share it. Its
/// functions may then be called from many threads.
template <class Points>
class Summary {
 public:
  virtual ~Summary() = default;

  /// Rising, and above zero.
  virtual const std::vector<double>& distances() const = 0;
  /// The estimate at each distance. Where it is null, it is so for every pattern.
  virtual std::vector<double> curve(const Points& points, Monitor& monitor) const = 0;
  /// The estimate's mean for uniform random points; empty if that is not known.
  virtual std::vector<double> random_values() const = 0;
};

}  // namespace stipple
