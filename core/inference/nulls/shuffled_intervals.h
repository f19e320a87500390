#pragma once

#include "core/inference/line/recording.h"
#include "core/inference/null.h"

namespace stipple {

/// For values per interval: each one, as a multiple of what is expected there, goes to a random interval.
class ShuffledIntervals : public Null<Stretches> {
 public:
  /// The recording must outlive this.
  ShuffledIntervals(const Stretches& stretches, const LineRecording& recording) : recording_(recording) {
    for (std::size_t s = 0; s < stretches.size(); ++s) {
      const Stretch& expected = expected_.emplace_back(recording.expected_ticks(stretches[s], s));
      const std::vector<double> observed = weights_at(recording.ticks[s], stretches[s]);
      for (std::size_t k = 0; k < observed.size(); ++k) {
        if (expected.w[k] > 0) ratios_.push_back(observed[k] / expected.w[k]);
      }
    }
    std::sort(ratios_.begin(), ratios_.end());
  }

  Stretches draw(Random& random, Monitor& /*monitor*/) const override {
    std::vector<double> ratios = ratios_;
    random.shuffle(ratios);
    Stretches out = expected_;
    std::size_t next = 0;
    for (const std::size_t s : recording_.order) {
      for (double& weight : out[s].w) weight = weight > 0 ? weight * ratios[next++] : 0;
    }
    return out;
  }
  std::string name() const override { return "the same values in random order"; }

 private:
  const LineRecording& recording_;
  Stretches expected_;
  std::vector<double> ratios_;
};

}  // namespace stipple
