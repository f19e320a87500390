#pragma once

#include "core/inference/line/recording.h"
#include "core/inference/null.h"

namespace stipple {

/// On each stretch, as many random events as it has, without weights. The stretches come in the recording's order.
class EventsWithinStretches : public Null<Stretches> {
 public:
  /// Both must outlive this.
  EventsWithinStretches(const Stretches& stretches, const LineRecording& recording)
      : stretches_(stretches), recording_(recording) {}

  Stretches draw(Random& random, Monitor& /*monitor*/) const override {
    Stretches out;
    for (const std::size_t s : recording_.order) {
      const Stretch& given = stretches_[s];
      if (given.x.empty()) continue;
      std::vector<double> x = random.sorted_uniforms(given.x.size(), recording_.ticks[s].measure());
      for (double& distance : x) distance = recording_.ticks[s].place(distance);
      out.push_back({given.length, std::move(x), {}, given.rounding});
    }
    return out;
  }
  std::string name() const override { return "random events"; }

 private:
  const Stretches& stretches_;
  const LineRecording& recording_;
};

}  // namespace stipple
