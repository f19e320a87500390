#pragma once

#include "core/inference/null.h"
#include "geometry/base/primitives.h"

namespace stipple {

/// The places of both types, with the types dealt out among them at random.
class RandomLabels : public Null<Sample> {
 public:
  /// The sample must have two types.
  explicit RandomLabels(const Sample& sample) : places_(sample.first.points), first_count_(places_.size()) {
    places_.insert(places_.end(), sample.second->points.begin(), sample.second->points.end());
    std::sort(places_.begin(), places_.end());
  }

  Sample draw(Random& random, Monitor& /*monitor*/) const override {
    std::vector<Vec2> first = places_;
    random.shuffle(first);
    std::vector<Vec2> second(first.data() + first_count_, first.data() + first.size());
    first.resize(first_count_);
    return {{std::move(first)}, Pattern{std::move(second)}};
  }
  std::string name() const override { return "random labelling of the same places"; }

 private:
  std::vector<Vec2> places_;
  std::size_t first_count_;
};

}  // namespace stipple
