#pragma once

#include "core/estimators/line/line_pairs.h"
#include "core/inference/null.h"

namespace stipple {

/// On each stretch, as many uniform events as it has, without weights.
class EventsWithinStretches : public Null<Stretches> {
 public:
  /// The stretches must outlive this.
  explicit EventsWithinStretches(std::span<const Stretch> stretches) : stretches_(stretches) {}

  Stretches draw(Random& random, Monitor& /*monitor*/) const override {
    Stretches out;
    for (const Stretch& given : stretches_)
      out.push_back({given.length, random.sorted_uniforms(given.x.size(), given.length), {}, given.rounding});
    return out;
  }
  std::string name() const override { return "random events"; }

 private:
  std::span<const Stretch> stretches_;
};

}  // namespace stipple
