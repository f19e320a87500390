#include "core/inference/fit/plane_site.h"

#include "core/estimators/pairs/k_function.h"
#include "core/estimators/trend/reweighted.h"
#include "core/inference/nulls/model_points.h"

namespace stipple {

class PlaneSite::Observer {
 public:
  Observer(const Parts& parts, const std::vector<double>& r, Monitor& monitor)
      : trend_(parts.trend.get()),
        plain_(*parts.window,
               {.max_distance = r.back(), .steps = r.size(), .correction = parts.correction, .min_distance = r[0]},
               monitor),
        reweighted_(Reweighted::of(plain_, trend_, parts.global, parts.sample.first.points, monitor)) {}

  Observation operator()(const Sample& sample, Monitor& monitor) const {
    const auto count = static_cast<double>(sample.first.size());
    if (!reweighted_) return {count, plain_.curve(sample, monitor)};
    return {count, reweighted_->curve(sample, monitor), trend_->coefficients(sample.first.points)};
  }

 private:
  const Trend* trend_;
  KFunction plain_;
  std::unique_ptr<Reweighted> reweighted_;
};

Site::Extent PlaneSite::extent() const {
  const Vec2 cell = parts_.recording.cell();
  return {2, parts_.window->area(), static_cast<double>(parts_.sample.first.size()), std::max(cell.x, cell.y)};
}

Observation PlaneSite::observe(const std::vector<double>& r, Monitor& monitor) const {
  return Observer(parts_, r, monitor)(parts_.sample, monitor);
}

std::unique_ptr<Null<Sample>> PlaneSite::patterns_of(const Model& model, Monitor& monitor) const {
  return std::make_unique<ModelPoints>(
      model, *parts_.window, parts_.recording,
      parts_.trend ? std::optional(parts_.trend->surface(parts_.sample.first.points, monitor)) : std::nullopt);
}

std::vector<Observation> PlaneSite::simulate(const Model& model, const std::vector<double>& r, const Testing& testing,
                                             Monitor& monitor) const {
  return stipple::simulate(*patterns_of(model, monitor), testing, "simulations", monitor, Observer(parts_, r, monitor));
}

}  // namespace stipple
