#pragma once

#include "core/estimators/line/line_pairs.h"
#include "core/inference/null.h"

namespace stipple {

/// All the events, with their weights, placed at random on all the stretches together.
class ScatteredEvents : public Null<Stretches> {
 public:
  /// The stretches must outlive this.
  explicit ScatteredEvents(std::span<const Stretch> stretches) : stretches_(stretches) {
    for (const Stretch& stretch : stretches) {
      length_ += stretch.length;
      events_ += stretch.x.size();
      weights_.insert(weights_.end(), stretch.w.begin(), stretch.w.end());
    }
    std::sort(weights_.begin(), weights_.end());
  }

  double intensity() const { return static_cast<double>(events_) / length_; }

  Stretches draw(Random& random, Monitor& /*monitor*/) const override {
    const std::vector<double> places = random.sorted_uniforms(events_, length_);
    std::vector<double> weights = weights_;
    random.shuffle(weights);
    Stretches out;
    std::size_t i = 0;
    double start = 0;
    for (const Stretch& given : stretches_) {
      Stretch& stretch = out.emplace_back(Stretch{given.length, {}, {}, given.rounding});
      for (; i < events_ && places[i] <= start + given.length; ++i) {
        stretch.x.push_back(std::min(places[i] - start, given.length));
        if (!weights.empty()) stretch.w.push_back(weights[i]);
      }
      start += given.length;
    }
    return out;
  }
  std::string name() const override { return "random events"; }

 private:
  std::span<const Stretch> stretches_;
  double length_ = 0;
  std::size_t events_ = 0;
  std::vector<double> weights_;
};

}  // namespace stipple
