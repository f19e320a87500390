#include "core/inputs/points/given_trend.h"

#include <cassert>

#include "core/inputs/points/plot_rasters.h"

namespace stipple {
namespace {

void check_values(const TrendRaster& raster, const std::vector<Vec2>& points, const Frame& frame) {
  const auto lacks = [&](Vec2 p) { return !(raster.at(p) > 0); };
  if (const auto first = std::find_if(points.begin(), points.end(), lacks); first != points.end()) {
    throw DataError(
        "the trend is {} under {}, but it must be positive wherever there is a "
        "point; extend or smooth the raster, or cut the window to it",
        raster.at(*first) < 0 ? "negative" : "zero", describe_points_where(lacks, points, frame));
  }
  if (raster.peak() > kSpikiestTrend * raster.mean()) {
    throw DataError(
        "the trend reaches {:.3g} but its mean in the window is {:.3g}; if that value stands for no data, declare it "
        "so, or else smooth the raster",
        raster.peak(), raster.mean());
  }
}

/// A trend must be in proportion to the intensity. Its likelihood is compared with that of a flat one, and with that of
/// its own cube, which wins where the points follow it at least as its square does.
void warn_unless_predictive(const TrendRaster& raster, const std::vector<Vec2>& points, Monitor& monitor) {
  constexpr double kClearGain = 2;
  double gain = 0;
  for (const Vec2 p : points) gain += std::log(raster.at(p) / raster.mean());
  const double gain_of_cube =
      3 * gain - static_cast<double>(points.size()) * std::log(raster.mean_cube() / std::pow(raster.mean(), 3));
  if (gain >= kClearGain && gain_of_cube <= gain + 2 * kClearGain) return;
  monitor.warning(
      "the trend does not predict the points: {}; it must be in proportion to the expected intensity, which a raw "
      "covariate such as elevation is not; pcf, kfunction and fit take such rasters as covariates",
      gain < kClearGain ? "a flat one fits them as well or better"
                        : "they follow it far more steeply than in proportion");
}

}  // namespace

std::unique_ptr<Trend> given_trend(const Plot& plot, const Frame& frame, bool local_weights, Monitor& monitor) {
  assert(plot.rasters.size() == 1);
  const std::vector<Vec2>& points = plot.sample.first.points;
  const auto cells = plot.rasters[0].cells;
  check_values(*cells, points, frame);
  warn_unless_predictive(*cells, points, monitor);
  if (local_weights && cells->empty_share() > 0.01) {
    monitor.warning(
        "the trend is zero or nodata over {:.0f}% of the window, whose border gets no edge correction; cut the window "
        "to the rest, or reweight globally",
        100 * cells->empty_share());
  }
  return std::make_unique<GivenTrend>(Surface{[cells](Vec2 p) { return cells->at(p); }, cells->peak()},
                                      cells->mean() * plot.window->area());
}

}  // namespace stipple
