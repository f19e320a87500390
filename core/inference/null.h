#pragma once

#include <string>

#include "core/models/random.h"
#include "geometry/base/monitor.h"

namespace stipple {

/// What the data is tested against: a way to draw patterns that are like it in all but what the test asks about.
/// `Points` is the domain's kind of pattern.
///
/// A draw depends on the random stream and on the data as a set, never on the order of its rows.
template <class Points>
class Null {
 public:
  virtual ~Null() = default;

  /// Called from many threads at once.
  virtual Points draw(Random& random, Monitor& monitor) const = 0;
  /// Completes "against …", as in "random points".
  virtual std::string name() const = 0;
};

}  // namespace stipple
