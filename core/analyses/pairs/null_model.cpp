#include "core/analyses/pairs/null_model.h"

#include <numeric>

namespace stipple::pairs {
namespace {

std::vector<double> inverse(std::vector<double> intensities) {
  for (double& value : intensities) value = 1 / value;
  return intensities;
}

}  // namespace

NullModel::NullModel(const Plot& plot, const Study& study, Job& job) : plot_(plot), cross_(study.cross) {
  if (job.args.is(kTrend, "auto")) {
    estimate_trend(study, job);
  } else if (job.args.given(kTrend)) {
    read_trend(study, job);
  }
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
  if (kernel_) surface_ = kernel_->surface(plot.pattern.points, job.monitor);
  if (raster_) surface_ = {[raster = raster_.get()](Vec2 p) { return raster->at(p); }, raster_->peak()};
}

void NullModel::estimate_trend(const Study& study, Job& job) {
  const std::vector<Vec2>& points = plot_.pattern.points;
  const Window& window = *plot_.window;
  const double spacing = std::sqrt(window.area() / static_cast<double>(points.size()));
  const auto given = plausible_length(kTrendBandwidth, spacing / 4, 2 * window.bounds().diagonal(), study.unit(), job);
  trend_bandwidth_ = given ? *given : trend_sd(points, study.settings.max_distance);
  kernel_ = std::make_unique<KernelTrend>(window, trend_bandwidth_,
                                          points.size() * (study.testing ? study.testing->simulations : 1));
  if (!job.args.given(kBy)) job.args.settle(kTrendBandwidth, trend_bandwidth_);

  const std::vector<double> values = intensities(points, job.monitor);
  if (const auto lone = static_cast<std::size_t>(std::count(values.begin(), values.end(), kernel_->least()));
      lone > 0) {
    job.monitor.say(10 * lone > points.size() ? Tone::Warning : Tone::Notice,
                    fmt::format("{} with next to no neighbours at the trend's bandwidth: each counts as having one; a "
                                "larger {} avoids that",
                                counted(lone, "point"), kTrendBandwidth));
  }
  weighted_ = Pattern{points, inverse(values)};
}

void NullModel::read_trend(const Study& study, Job& job) {
  const std::vector<Vec2>& points = plot_.pattern.points;
  raster_ = std::make_unique<TrendRaster>(kTrend, *plot_.window, study.mapped.frame, job);
  const auto count = [&](const auto& holds) {
    return static_cast<std::size_t>(std::count_if(points.begin(), points.end(), holds));
  };
  if (const std::size_t filled = count([&](Vec2 p) { return raster_->is_filled(p); }); filled > 0) {
    job.monitor.notice("{} in nodata cells on the window's edge took the trend of the cells beside them",
                       counted(filled, "point"));
  }
  const auto lacks = [&](Vec2 p) { return !(raster_->at(p) > 0); };
  if (const auto first = std::find_if(points.begin(), points.end(), lacks); first != points.end()) {
    Vec2 p = *first;
    const double value = raster_->at(p);
    study.mapped.frame.send_home({&p, 1});
    throw DataError(
        "the trend is {} under {}, the first at ({:.10g}, {:.10g}), but it must be positive wherever there is a "
        "point; extend or smooth the raster, or cut the window to it",
        std::isnan(value) ? "nodata"
        : value < 0       ? "negative"
                          : "zero",
        counted(count(lacks), "point"), p.x, p.y);
  }
  constexpr double kSpikiest = 1e4;
  if (raster_->peak() > kSpikiest * raster_->mean()) {
    throw DataError(
        "the trend reaches {:.3g} but its mean in the window is {:.3g}; if that value stands for no data, declare it "
        "so, or else smooth the raster",
        raster_->peak(), raster_->mean());
  }
  if (raster_->empty_share() > 0.01) {
    job.monitor.warning(
        "the trend is zero or nodata over {:.0f}% of the window, whose border gets no edge correction; cut the window "
        "to the rest",
        100 * raster_->empty_share());
  }
  weighted_ = Pattern{points, inverse(intensities(points, job.monitor))};
  const std::vector<double>& weights = weighted_->weights;
  const double share =
      *std::max_element(weights.begin(), weights.end()) / std::accumulate(weights.begin(), weights.end(), 0.0);
  if (share > std::max(0.1, 8 / static_cast<double>(points.size()))) {
    job.monitor.warning(
        "one point where the trend is very low holds {:.0f}% of all the weight and sways the estimate; use a smoother "
        "trend",
        100 * share);
  }
}

std::vector<double> NullModel::intensities(const std::vector<Vec2>& points, Monitor& monitor) const {
  if (kernel_) return kernel_->leaving_out(points, monitor);
  // Only the raster's shape matters: it is scaled to hold as many points as there are.
  const double scale = static_cast<double>(points.size()) / (raster_->mean() * plot_.window->area());
  std::vector<double> values(points.size());
  std::transform(points.begin(), points.end(), values.begin(), [&](Vec2 p) { return scale * raster_->at(p); });
  return values;
}

std::pair<Pattern, Pattern> NullModel::draw(Random& random, Monitor& monitor) const {
  if (torus_) return {plot_.pattern, shifted(*torus_, random)};
  if (cross_) return relabelled(random);
  Pattern pattern{scatter(plot_.pattern.size(), habitat_, weighted_ ? &surface_ : nullptr, random, monitor)};
  if (weighted_) pattern.weights = inverse(intensities(pattern.points, monitor));
  return {std::move(pattern), Pattern{}};
}

std::pair<Pattern, Pattern> NullModel::relabelled(Random& random) const {
  std::vector<Vec2> first = both_;
  random.shuffle(first);
  std::vector<Vec2> second(first.data() + plot_.pattern.size(), first.data() + first.size());
  first.resize(plot_.pattern.size());
  return {Pattern{std::move(first)}, Pattern{std::move(second)}};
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
