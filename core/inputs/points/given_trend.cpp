#include "core/inputs/points/given_trend.h"

#include <numeric>

#include "core/io/read/trend_raster.h"

namespace stipple {
namespace {

template <class Holds>
std::size_t count(const std::vector<Vec2>& points, const Holds& holds) {
  return static_cast<std::size_t>(std::count_if(points.begin(), points.end(), holds));
}

void check_values(const TrendRaster& raster, const std::vector<Vec2>& points, const Frame& frame) {
  const auto lacks = [&](Vec2 p) { return !(raster.at(p) > 0); };
  if (const auto first = std::find_if(points.begin(), points.end(), lacks); first != points.end()) {
    Vec2 p = *first;
    const double value = raster.at(p);
    frame.send_home({&p, 1});
    throw DataError(
        "the trend is {} under {}, the first at ({:.10g}, {:.10g}), but it must be positive wherever there is a "
        "point; extend or smooth the raster, or cut the window to it",
        std::isnan(value) ? "nodata"
        : value < 0       ? "negative"
                          : "zero",
        counted(count(points, lacks), "point"), p.x, p.y);
  }
  // Points are simulated by rejection, which takes peak/mean tries for each.
  constexpr double kSpikiest = 1e4;
  if (raster.peak() > kSpikiest * raster.mean()) {
    throw DataError(
        "the trend reaches {:.3g} but its mean in the window is {:.3g}; if that value stands for no data, declare it "
        "so, or else smooth the raster",
        raster.peak(), raster.mean());
  }
}

void warn_of_doubts(const TrendRaster& raster, const std::vector<Vec2>& points, Monitor& monitor) {
  if (raster.empty_share() > 0.01) {
    monitor.warning(
        "the trend is zero or nodata over {:.0f}% of the window, whose border gets no edge correction; cut the window "
        "to the rest",
        100 * raster.empty_share());
  }
  double greatest = 0;
  double total = 0;
  for (const Vec2 p : points) {
    greatest = std::max(greatest, 1 / raster.at(p));
    total += 1 / raster.at(p);
  }
  if (greatest / total > std::max(0.1, 8 / static_cast<double>(points.size()))) {
    monitor.warning(
        "one point where the trend is very low holds {:.0f}% of all the weight and sways the estimate; use a smoother "
        "trend",
        100 * greatest / total);
  }
}

}  // namespace

std::unique_ptr<Trend> read_trend(const Setting& raster, const Plot& plot, const Frame& frame, Monitor& monitor) {
  const std::vector<Vec2>& points = plot.sample.first.points;
  const auto cells = std::make_shared<const TrendRaster>(raster, *plot.window, frame, monitor);
  if (const std::size_t filled = count(points, [&](Vec2 p) { return cells->is_filled(p); }); filled > 0)
    monitor.notice("{} in nodata cells on the window's edge took the trend of the cells beside them", counted(filled, "point"));
  check_values(*cells, points, frame);
  warn_of_doubts(*cells, points, monitor);
  return std::make_unique<GivenTrend>(Surface{[cells](Vec2 p) { return cells->at(p); }, cells->peak()},
                                      cells->mean() * plot.window->area());
}

}  // namespace stipple
