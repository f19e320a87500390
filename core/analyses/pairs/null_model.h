#pragma once

#include <memory>
#include <optional>
#include <utility>

#include "core/analyses/pairs/study.h"
#include "core/estimators/surface/kernel_trend.h"
#include "core/io/read/trend_raster.h"

namespace stipple::pairs {

/// What one plot is compared with: random points, points that follow a trend, or two types that ignore each other.
class NullModel {
 public:
  NullModel(const Plot& plot, const Study& study, Job& job);

  /// The plot's points; under a trend, with the weights 1/λ.
  const Pattern& observed() const { return weighted_ ? *weighted_ : plot_.pattern; }
  double trend_bandwidth() const { return trend_bandwidth_; }

  /// A pattern, and for two types the second. An estimated trend is estimated anew from it, as it was from the data.
  std::pair<Pattern, Pattern> draw(Random& random, Monitor& monitor) const;

 private:
  void estimate_trend(const Study& study, Job& job);
  void read_trend(const Study& study, Job& job);
  std::vector<double> intensities(const std::vector<Vec2>& points, Monitor& monitor) const;
  std::pair<Pattern, Pattern> relabelled(Random& random) const;
  Pattern shifted(const Window::Rectangle& sides, Random& random) const;

  const Plot& plot_;
  bool cross_;
  std::optional<Window::Rectangle> torus_;
  std::vector<Vec2> both_;  ///< The points of both types, sorted, so that the order of the input does not matter.
  Habitat habitat_;
  std::unique_ptr<TrendRaster> raster_;
  std::unique_ptr<KernelTrend> kernel_;
  double trend_bandwidth_ = kNull;
  std::optional<Pattern> weighted_;
  Surface surface_;
};

}  // namespace stipple::pairs
