#pragma once

#include "core/inference/line/recording.h"
#include "core/inference/null.h"

namespace stipple {

/// All the events, each with its weight, placed at random on all the stretches together, in proportion to the exposure.
class ScatteredEvents : public Null<Stretches> {
 public:
  /// Both must outlive this.
  ScatteredEvents(const Stretches& stretches, const LineRecording& recording)
      : stretches_(stretches), recording_(recording) {
    for (const Stretch& stretch : stretches) weights_.insert(weights_.end(), stretch.w.begin(), stretch.w.end());
    std::sort(weights_.begin(), weights_.end());
  }

  Stretches draw(Random& random, Monitor& /*monitor*/) const override {
    const std::vector<double> drawn = random.sorted_uniforms(recording_.events, recording_.exposure);
    std::vector<double> weights = weights_;
    random.shuffle(weights);
    Stretches out(stretches_.size());
    std::size_t i = 0;
    double passed = 0;
    for (const std::size_t s : recording_.order) {
      const Stretch& given = stretches_[s];
      const Ticks& ticks = recording_.ticks[s];
      const double end = passed + given.exposure * ticks.measure();
      out[s] = {given.length, {}, {}, given.rounding};
      for (; i < drawn.size() && drawn[i] < end; ++i) {
        out[s].x.push_back(ticks.place((drawn[i] - passed) / given.exposure));
        if (!weights.empty()) out[s].w.push_back(weights[i]);
      }
      passed = end;
    }
    return out;
  }
  std::string name() const override { return "random events"; }

 private:
  const Stretches& stretches_;
  const LineRecording& recording_;
  std::vector<double> weights_;
};

}  // namespace stipple
