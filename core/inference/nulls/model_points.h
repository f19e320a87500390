#pragma once

#include "core/inference/null.h"
#include "core/inference/plane/recording.h"
#include "core/models/processes.h"

namespace stipple {

/// Patterns of a model in a window, with at least two points, rounded as the data is.
class ModelPoints : public Null<Sample> {
 public:
  /// With a trend, the model's intensity is the mean over the window. The window and the recording must outlive this.
  ModelPoints(const Model& model, const Window& window, const PlanarRecording& recording, std::optional<Surface> trend)
      : model_(model),
        window_(window),
        recording_(recording),
        domain_(window, model.margin()),
        trend_(std::move(trend)) {
    if (!trend_) return;
    const std::vector<Vec2> places = lattice_in(window, 65'536);
    double mean = 0;
    for (const Vec2 p : places) mean += std::fmax(trend_->at(p), 0) / static_cast<double>(places.size());
    (model.process == Process::Poisson ? model_.intensity : model_.cluster_size) *= trend_->peak / mean;
  }

  Sample draw(Random& random, Monitor& monitor) const override {
    std::vector<Vec2> points;
    while (points.size() < 2) {
      points.clear();
      for (const Vec2 drawn : realise(model_, domain_, random, monitor)) {
        const Vec2 p = recording_.rounded(drawn);
        if (recording_.grid && !window_.contains(p)) continue;
        if (!trend_ || random.uniform() * trend_->peak < trend_->at(p)) points.push_back(p);
      }
    }
    return {{std::move(points)}};
  }
  std::string name() const override { return "the fitted model"; }

 private:
  Model model_;
  const Window& window_;
  const PlanarRecording& recording_;
  WindowDomain domain_;
  std::optional<Surface> trend_;
};

}  // namespace stipple
