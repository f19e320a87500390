#pragma once

#include "core/inference/line/recording.h"
#include "core/inference/null.h"
#include "core/models/processes.h"

namespace stipple {

/// Patterns of a model, on each stretch by itself, with at least two events in all. The stretches come in the
/// recording's order.
class ModelEvents : public Null<Stretches> {
 public:
  /// The stretches and the recording must outlive this.
  ModelEvents(const Model& model, const Stretches& stretches, const LineRecording& recording)
      : model_(model), stretches_(stretches), recording_(recording) {}

  Stretches draw(Random& random, Monitor& monitor) const override {
    while (true) {
      Stretches out;
      std::size_t count = 0;
      for (const std::size_t s : recording_.order) {
        const Ticks& ticks = recording_.ticks[s];
        Stretch& stretch = out.emplace_back(Stretch{stretches_[s].length, {}, {}, stretches_[s].rounding});
        for (const Vec2 p : realise(model_, LineDomain({0, ticks.measure()}, model_.margin()), random, monitor))
          stretch.x.push_back(ticks.place(p.x));
        std::sort(stretch.x.begin(), stretch.x.end());
        count += stretch.x.size();
      }
      if (count >= 2) return out;
    }
  }
  std::string name() const override { return "the fitted model"; }

 private:
  Model model_;
  const Stretches& stretches_;
  const LineRecording& recording_;
};

}  // namespace stipple
