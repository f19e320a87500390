#pragma once

#include "core/inference/null.h"
#include "geometry/plane/window.h"

namespace stipple {

/// The second type moved as a whole, around a rectangle as on a torus. Each type keeps its own clustering.
class RandomShifts : public Null<Sample> {
 public:
  /// The sample must have two types, and outlive this.
  RandomShifts(const Sample& sample, const Window::Rectangle& sides) : sample_(sample), sides_(sides) {}

  Sample draw(Random& random, Monitor& /*monitor*/) const override {
    const Vec2 across{-sides_.along.y, sides_.along.x};
    // A whole turn more keeps the sums below positive, also for a point that rounding put just outside.
    const Vec2 shift{(1 + random.uniform()) * sides_.length, (1 + random.uniform()) * sides_.width};
    Sample moved = sample_;
    for (Vec2& p : moved.second->points) {
      p = sides_.corner + std::fmod(dot(p - sides_.corner, sides_.along) + shift.x, sides_.length) * sides_.along +
          std::fmod(dot(p - sides_.corner, across) + shift.y, sides_.width) * across;
    }
    return moved;
  }
  std::string name() const override { return "random shifts of the second type"; }

 private:
  const Sample& sample_;
  Window::Rectangle sides_;
};

}  // namespace stipple
