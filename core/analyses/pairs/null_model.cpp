#include "core/analyses/pairs/null_model.h"

#include "core/options/text.h"

namespace stipple::pairs {
namespace {

/// Weights in proportion to 1/λ. A simulated point may have no neighbour in reach of the trend's kernel; it then takes
/// the least intensity of the others.
std::vector<double> inverse(std::vector<double> intensities) {
  double least = kInfinity;
  for (const double value : intensities) least = value > 0 ? std::min(least, value) : least;
  for (double& value : intensities) value = value > 0 ? least / value : 1;
  return intensities;
}

}  // namespace

NullModel::NullModel(const Plot& plot, const Study& study, Job& job) : plot_(plot), cross_(study.cross) {
  if (job.args.given(kTrend)) fit_trend(study, job);
  if (!study.testing) return;
  habitat_ = Habitat::of(*plot.window);
  if (job.args.is(kCrossNull, "shift")) {
    torus_ = plot.window->rectangle();
    if (!torus_) throw DataError("{} shift needs a rectangular window; use labels", kCrossNull);
  } else if (cross_) {
    both_ = plot.pattern.points;
    both_.insert(both_.end(), plot.other.points.begin(), plot.other.points.end());
    std::sort(both_.begin(), both_.end());
  }
  if (kernel_) surface_ = kernel_->surface(plot.pattern.points);
  if (raster_) surface_ = {[raster = raster_.get()](Vec2 p) { return raster->at(p); }, raster_->peak()};
}

void NullModel::fit_trend(const Study& study, Job& job) {
  const std::vector<Vec2>& points = plot_.pattern.points;
  const Window& window = *plot_.window;
  if (job.args.is(kTrend, "auto")) {
    const auto given = plausible_length(kTrendBandwidth, 0, 2 * window.bounds().diagonal(), study.unit(), job);
    trend_bandwidth_ = given ? *given : trend_sd(points, window, study.settings.max_distance, job.monitor);
    kernel_ = std::make_unique<KernelTrend>(window, trend_bandwidth_,
                                            points.size() * (study.testing ? study.testing->simulations : 1));
    if (!job.args.given(kBy)) job.args.settle(kTrendBandwidth, trend_bandwidth_);
  } else {
    raster_ = std::make_unique<TrendRaster>(kTrend, window, study.mapped.frame, job);
    const auto filled = static_cast<std::size_t>(
        std::count_if(points.begin(), points.end(), [&](Vec2 p) { return raster_->is_filled(p); }));
    if (filled > 0)
      job.monitor.notice("{} in nodata cells on the window's edge took the trend of the cells beside them",
                         counted(filled, "point"));
  }

  const std::vector<double> values = intensities(points, job.monitor);
  const auto lacks = [](double value) { return !(value > 0); };
  if (const auto first = std::find_if(values.begin(), values.end(), lacks); first != values.end()) {
    Vec2 p = points[static_cast<std::size_t>(first - values.begin())];
    study.mapped.frame.send_home({&p, 1});
    throw DataError(
        "the trend is {} under {}, the first at ({:.10g}, {:.10g}), but it must be positive wherever there is a point; "
        "{}",
        std::isnan(*first) ? "nodata"
        : *first < 0       ? "negative"
                           : "zero",
        counted(static_cast<std::size_t>(std::count_if(first, values.end(), lacks)), "point"), p.x, p.y,
        kernel_ ? "raise " + kTrendBandwidth.flag() : "extend or smooth the raster, or cut the window to it");
  }
  if (const double share = heaviest_share(values); share > outsize_share(points.size())) {
    job.monitor.warning(
        "one point where the trend is very low holds {:.0f}% of all the weight and sways the estimate; use a smoother "
        "trend",
        100 * share);
  }
  weighted_ = Pattern{points, inverse(values)};
}

std::vector<double> NullModel::intensities(const std::vector<Vec2>& points, Monitor& monitor) const {
  if (kernel_) return kernel_->leaving_out(points, monitor);
  std::vector<double> values(points.size());
  std::transform(points.begin(), points.end(), values.begin(), [&](Vec2 p) { return raster_->at(p); });
  return values;
}

std::pair<Pattern, Pattern> NullModel::draw(Random& random, Monitor& monitor) const {
  if (torus_) return {plot_.pattern, shifted(*torus_, random)};
  if (cross_) return relabelled(random);
  Pattern pattern{scatter(plot_.pattern.size(), habitat_, weighted_ ? &surface_ : nullptr, random, monitor)};
  if (weighted_) pattern.weights = inverse(intensities(pattern.points, monitor));
  return {std::move(pattern), {}};
}

std::pair<Pattern, Pattern> NullModel::relabelled(Random& random) const {
  std::vector<Vec2> first = both_;
  random.shuffle(first);
  std::vector<Vec2> second(first.data() + plot_.pattern.size(), first.data() + first.size());
  first.resize(plot_.pattern.size());
  return {{std::move(first)}, {std::move(second)}};
}

Pattern NullModel::shifted(const Window::Rectangle& sides, Random& random) const {
  const Vec2 across{-sides.along.y, sides.along.x};
  const Vec2 shift{(1 + random.uniform()) * sides.length, (1 + random.uniform()) * sides.width};
  Pattern moved = plot_.other;
  for (Vec2& p : moved.points) {
    p = sides.corner + std::fmod(dot(p - sides.corner, sides.along) + shift.x, sides.length) * sides.along +
        std::fmod(dot(p - sides.corner, across) + shift.y, sides.width) * across;
  }
  return moved;
}

}  // namespace stipple::pairs
