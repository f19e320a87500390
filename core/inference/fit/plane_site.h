#pragma once

#include <memory>

#include "core/estimators/pairs/pair_summary.h"
#include "core/estimators/trend/trend.h"
#include "core/inference/fit/site.h"
#include "core/inference/plane/recording.h"

namespace stipple {

/// Points in a window. With a trend, K allows for it and a simulated pattern is thinned to it.
class PlaneSite : public Site {
 public:
  struct Parts {
    std::shared_ptr<const Window> window;
    Sample sample;  ///< Of one type, with two points or more.
    PlanarRecording recording{};
    Correction correction = Correction::Ohser;
    std::shared_ptr<const Trend> trend{};
    bool global = false;  ///< The reweighting for the trend.
  };

  explicit PlaneSite(Parts parts) : parts_(std::move(parts)) {}

  Extent extent() const override;
  Observation observe(const std::vector<double>& r, Monitor& monitor) const override;
  std::vector<Observation> simulate(const Model& model, const std::vector<double>& r, const Testing& testing,
                                    Monitor& monitor) const override;

  /// The site must outlive it.
  std::unique_ptr<Null<Sample>> patterns_of(const Model& model, Monitor& monitor) const;

 private:
  class Observer;

  Parts parts_;
};

}  // namespace stipple
