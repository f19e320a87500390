#pragma once

#include <array>

#include "core/inference/null.h"
#include "geometry/base/primitives.h"

namespace stipple {

/// The places of both types, with the types dealt out among them at random. Each type keeps its own weights, in random
/// order.
class RandomLabels : public Null<Sample> {
 public:
  /// The sample must have two types.
  explicit RandomLabels(const Sample& sample)
      : places_(sample.pooled().points),
        first_count_(sample.first.size()),
        weights_{sample.first.weights, sample.second->weights} {
    std::sort(places_.begin(), places_.end());
    for (std::vector<double>& own : weights_) std::sort(own.begin(), own.end());
  }

  Sample draw(Random& random, Monitor& /*monitor*/) const override {
    std::vector<Vec2> first = places_;
    random.shuffle(first);
    std::vector<Vec2> second(first.data() + first_count_, first.data() + first.size());
    first.resize(first_count_);
    return {{std::move(first), weights_[0]}, Pattern{std::move(second), weights_[1]}};
  }
  std::string name() const override { return "random labelling of the same places"; }

 private:
  std::vector<Vec2> places_;
  std::size_t first_count_;
  std::array<std::vector<double>, 2> weights_;
};

}  // namespace stipple
