#pragma once

#include "core/inference/line/recording.h"
#include "core/inference/null.h"

namespace stipple {

/// For counts per interval: the events that they add up to fall one by one, in proportion to the exposure.
class ScatteredCounts : public Null<Stretches> {
 public:
  /// The recording must outlive this.
  ScatteredCounts(const Stretches& stretches, const LineRecording& recording) : recording_(recording) {
    for (std::size_t s = 0; s < stretches.size(); ++s) expected_.push_back(recording.expected_ticks(stretches[s], s));
  }

  Stretches draw(Random& random, Monitor& /*monitor*/) const override {
    Stretches out = expected_;
    double left = recording_.weight;
    double still_expected = recording_.weight;
    for (const std::size_t s : recording_.order) {
      for (double& weight : out[s].w) {
        const double expected = weight;
        weight = random.binomial(left, expected < still_expected ? expected / still_expected : 1);
        left -= weight;
        still_expected -= expected;
      }
    }
    return out;
  }
  std::string name() const override { return "random events"; }

 private:
  const LineRecording& recording_;
  Stretches expected_;
};

}  // namespace stipple
