#pragma once

#include <algorithm>
#include <vector>

#include "core/inference/null.h"

namespace stipple {

/// The same marks, dealt out among the points at random.
class ShuffledMarks : public Null<std::vector<double>> {
 public:
  explicit ShuffledMarks(std::vector<double> marks) : marks_(std::move(marks)) {
    std::sort(marks_.begin(), marks_.end());
  }

  std::vector<double> draw(Random& random, Monitor& /*monitor*/) const override {
    std::vector<double> marks = marks_;
    random.shuffle(marks);
    return marks;
  }
  std::string name() const override { return "shuffled marks"; }

 private:
  std::vector<double> marks_;
};

}  // namespace stipple
