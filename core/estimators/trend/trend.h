#pragma once

#include <vector>

#include "core/models/processes.h"

namespace stipple {

/// An intensity that varies over a window, for a summary to allow for and a null to follow. It may depend on the
/// pattern, and is then estimated anew from each simulated one. Safe to use from many threads.
class Trend {
 public:
  virtual ~Trend() = default;

  /// The intensity at each of the pattern's points. Positive.
  virtual std::vector<double> at_points(const std::vector<Vec2>& points, Monitor& monitor) const = 0;
  /// What to simulate from, given the observed points.
  virtual Surface surface(const std::vector<Vec2>& points, Monitor& monitor) const = 0;
};

/// A trend whose shape is known. It is scaled to hold as many points as the pattern has.
class GivenTrend : public Trend {
 public:
  /// `integral` is that of the shape over the window.
  GivenTrend(Surface shape, double integral) : shape_(std::move(shape)), integral_(integral) {}

  std::vector<double> at_points(const std::vector<Vec2>& points, Monitor& /*monitor*/) const override {
    const double scale = static_cast<double>(points.size()) / integral_;
    std::vector<double> values(points.size());
    std::transform(points.begin(), points.end(), values.begin(), [&](Vec2 p) { return scale * shape_.at(p); });
    return values;
  }
  Surface surface(const std::vector<Vec2>& /*points*/, Monitor& /*monitor*/) const override { return shape_; }

 private:
  Surface shape_;
  double integral_;
};

}  // namespace stipple
