#pragma once

#include <numeric>

#include "core/inference/null.h"
#include "geometry/index/point_strips.h"

namespace stipple {

/// For counts of cases and of controls at each place: as many cases, picked at random from all the individuals. A draw
/// has only the cases, and takes time in proportion to the smaller total.
class RandomCases : public Null<Sample> {
 public:
  /// The sample must have two types, with whole weights.
  explicit RandomCases(const Sample& sample)
      : all_(PointStrips(sample.pooled()).pattern()),
        cases_(std::reduce(sample.first.weights.begin(), sample.first.weights.end())),
        total_(std::reduce(all_.weights.begin(), all_.weights.end())) {}

  Sample draw(Random& random, Monitor& monitor) const override {
    const bool picks_controls = 2 * cases_ > total_;
    const auto wanted = static_cast<std::size_t>(picks_controls ? total_ - cases_ : cases_);
    std::vector<double> picked;
    while (picked.size() < wanted) {
      monitor.check();
      const auto known = std::ssize(picked);
      for (const double place : random.sorted_uniforms(wanted - picked.size(), total_))
        picked.push_back(std::min(std::floor(place), total_ - 1));
      std::inplace_merge(picked.begin(), picked.begin() + known, picked.end());
      picked.erase(std::unique(picked.begin(), picked.end()), picked.end());
    }
    Pattern cases = all_;
    double passed = 0;
    std::size_t next = 0;
    for (double& weight : cases.weights) {
      const std::size_t before = next;
      passed += weight;
      while (next < picked.size() && picked[next] < passed) ++next;
      const auto count = static_cast<double>(next - before);
      weight = picks_controls ? weight - count : count;
    }
    return {std::move(cases)};
  }
  std::string name() const override { return "random labelling of the same individuals"; }

 private:
  Pattern all_;
  double cases_;
  double total_;
};

}  // namespace stipple
