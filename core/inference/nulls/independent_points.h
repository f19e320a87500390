#pragma once

#include "core/inference/null.h"
#include "core/models/processes.h"

namespace stipple {

/// As many independent points as the data has: uniform in the window, or following a trend.
class IndependentPoints : public Null<Sample> {
 public:
  /// The window must outlive this.
  IndependentPoints(const Window& window, std::size_t count, std::optional<Surface> trend = std::nullopt)
      : domain_(window), count_(count), trend_(std::move(trend)) {}

  Sample draw(Random& random, Monitor& monitor) const override {
    return {{scatter(count_, domain_, trend_ ? &*trend_ : nullptr, random, monitor)}};
  }
  std::string name() const override { return trend_ ? "random points that follow the trend" : "random points"; }

 private:
  WindowDomain domain_;
  std::size_t count_;
  std::optional<Surface> trend_;
};

}  // namespace stipple
