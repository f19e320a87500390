#pragma once

#include "core/estimators/pairs/pair_summary.h"
#include "core/inference/null.h"
#include "core/inference/plane/recording.h"
#include "core/models/processes.h"

namespace stipple {

/// As many independent points as the data has: uniform in the window, or following a trend. They keep the data's
/// recording: the points that its window was made from, and the rounding of its coordinates.
class IndependentPoints : public Null<Sample> {
 public:
  /// The window must outlive this.
  IndependentPoints(const Window& window, std::size_t count, PlanarRecording recording = {},
                    std::optional<Surface> trend = std::nullopt);

  /// The points then get these weights, in random order.
  void deal_weights(std::vector<double> weights);

  Sample draw(Random& random, Monitor& monitor) const override;
  std::string name() const override { return trend_ ? "random points that follow the trend" : "random points"; }

 private:
  bool admits(Vec2 drawn, Vec2 rounded) const;

  const Window& window_;
  std::size_t count_;
  PlanarRecording recording_;
  WindowDomain domain_;
  std::optional<Surface> trend_;
  std::vector<double> weights_;
};

/// The summary's mean for `count` points, of which some are `fixed` and the others uniform. Empty if it has no
/// random_values().
std::vector<double> mean_given(const std::vector<Vec2>& fixed, std::size_t count, const PairSummary& summary,
                               Monitor& monitor);

}  // namespace stipple
