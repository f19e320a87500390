#pragma once

#include "core/estimators/line/line_curves.h"
#include "core/inference/fit/site.h"
#include "core/inference/nulls/model_events.h"

namespace stipple {

/// Two or more events without weights, on stretches that share one model.
class LineSite : public Site {
 public:
  LineSite(Stretches stretches, LineRecording recording)
      : stretches_(std::move(stretches)), recording_(std::move(recording)) {
    for (const Stretch& stretch : stretches_) length_ += stretch.length;
  }

  Extent extent() const override {
    return {1, length_, static_cast<double>(recording_.events), recording_.ruler ? recording_.ruler->step : 0};
  }
  Observation observe(const std::vector<double>& r, Monitor& monitor) const override {
    return observation_of(stretches_, r, monitor);
  }
  std::vector<Observation> simulate(const Model& model, const std::vector<double>& r, const Testing& testing,
                                    Monitor& monitor) const override {
    return stipple::simulate(ModelEvents(model, stretches_, recording_), testing, "simulations", monitor,
                             [&](const Stretches& events, Monitor& quiet) { return observation_of(events, r, quiet); });
  }

 private:
  static Observation observation_of(const Stretches& stretches, const std::vector<double>& r, Monitor& monitor) {
    double count = 0;
    for (const Stretch& stretch : stretches) count += static_cast<double>(stretch.x.size());
    return {count, stationary_k(stretches, r, monitor)};
  }

  Stretches stretches_;
  LineRecording recording_;
  double length_ = 0;
};

}  // namespace stipple
