#include "core/analyses/shared/plot_null.h"

#include "core/inference/plane/pair_check.h"
#include "geometry/plane/set_covariance.h"

namespace stipple {

PlanarRecording recording_of(const Plot& plot, const Frame& frame, const MappedSettings& settings,
                             std::size_t repeats) {
  if (plot.sample.second) return {};
  // A grid that has made no repeat is too fine to be worth a transformation.
  const auto written = repeats > 0 ? frame.reprojection(plot.window->bounds()) : std::nullopt;
  std::function<double(Vec2)> trend;
  if (settings.trend && !plot.rasters.empty()) trend = [&](Vec2 p) { return plot.rasters[0].cells->at(p); };
  return PlanarRecording::of(plot.sample.first.points, *plot.window, settings.origin != WindowOrigin::Given, repeats,
                             written, trend);
}

double usual_reach(const Window& window, Monitor& monitor) {
  // In an endless belt the covariance is a tenth at 3.2 widths.
  constexpr double kThin = 8;
  const double width = window.bounds().shorter_side();
  if (window.bounds().longer_side() < kThin * width) return width / 4;
  Muted quiet(&monitor);
  Interval range{width / 4, 4 * width};
  const auto covariance = fast_covariance(window, range.to, false, quiet);
  while (range.length() > width / 1000) {
    const double middle = (range.from + range.to) / 2;
    (covariance->mean(middle) > 0.1 ? range.from : range.to) = middle;
  }
  return range.from;
}

Judgement judge_pairs(const PointStrips& points, const Window& window, const PlanarRecording& recording, double alpha,
                      Monitor& monitor) {
  const auto n = static_cast<double>(points.size());
  const std::vector<double> ladder = pair_ladder(n, n * (n - 1) / window.area(), usual_reach(window, monitor));
  return judge(departures_of(count_pairs(points, window, recording, ladder, monitor), ladder), alpha);
}

Verdict verdict_without_repeats(const Plot& plot, const MappedSettings& settings, double alpha, Monitor& monitor) {
  const Pattern places{PointStrips(Pattern{plot.sample.first.points}).merged().pattern().points};
  if (places.size() < 2) return Verdict::Random;
  const PointStrips sorted(places);
  const auto recording = PlanarRecording::of(places.points, *plot.window, settings.origin != WindowOrigin::Given, 0);
  const Verdict verdict = judge_pairs(sorted, *plot.window, recording, alpha, monitor).verdict;
  return scan_counts(sorted, *plot.window, recording).p_value <= alpha ? Verdict::Clustered : verdict;
}

Null<Sample> null_for(const Plot& plot, const PlanarRecording& recording, const Trend* trend, Monitor& monitor) {
  const auto& [own, second] = plot.sample;
  if (!second) {
    return independent_points(*plot.window, own, recording,
                              trend != nullptr ? std::optional(trend->surface(own.points, monitor)) : std::nullopt,
                              monitor);
  }
  return random_labels(own, *second);
}

}  // namespace stipple
