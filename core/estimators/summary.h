#pragma once

#include <algorithm>
#include <cassert>
#include <string_view>
#include <vector>

#include "geometry/base/monitor.h"

namespace stipple {

/// A function of distance that is estimated from a pattern, such as K or g.
struct Curve {
  std::string_view name;       ///< This is its symbol in a sentence.
  std::vector<double> values;  ///< There is one for each distance. Where one is null, it is so for every pattern.
  double sign = 1;             ///< This is −1 for a curve that clustering lowers, such as F.
};

using Curves = std::vector<Curve>;

/// Finds one of several curves, or of their envelopes, by its name. It must be there.
template <class Named>
const Named& named(const std::vector<Named>& all, std::string_view name) {
  const auto found = std::find_if(all.begin(), all.end(), [&](const Named& one) { return one.name == name; });
  assert(found != all.end());
  return *found;
}

/// Estimates one or more curves from a pattern, all at the same distances. `Points` is the kind of pattern.
///
/// Whatever depends on the place alone is computed when a summary is made, so that simulations share it. Its functions
/// may then be called from many threads.
template <class Points>
class Summary {
 public:
  virtual ~Summary() = default;

  /// The distances are positive, and rise.
  virtual const std::vector<double>& distances() const = 0;
  virtual Curves curves(const Points& points, Monitor& monitor) const = 0;
};

/// A summary that has only one curve.
template <class Points>
class SingleCurve : public Summary<Points> {
 public:
  virtual std::string_view name() const = 0;
  virtual std::vector<double> curve(const Points& points, Monitor& monitor) const = 0;

  Curves curves(const Points& points, Monitor& monitor) const final { return {{name(), curve(points, monitor)}}; }
};

}  // namespace stipple
