#pragma once

#include "core/estimators/kernel/weight_sums.h"
#include "core/estimators/surface/kernel_sum.h"
#include "core/estimators/surface/window_field.h"

namespace stipple {

/// This is the natural logarithm of the density of cases over that of controls, where each density is a kernel sum over
/// its type's total weight. Both have one kernel, so the edge correction cancels.
class RiskSurface : public WindowField {
 public:
  /// These limits on the kernel sums are counted in points of the mean weight at distance zero. With fewer controls
  /// near, the risk is null. Fewer cases are taken as this many, since none would make the logarithm infinite.
  static constexpr double kFewestControls = 2;
  static constexpr double kFewestCases = 1e-3;

  /// The sample's first type is the cases, and its second the controls. Both must have some weight.
  RiskSurface(std::shared_ptr<const Window> area, const Sample& sample, const Smoother& smoother)
      : WindowField(std::move(area)), cases_(sample.first, smoother), controls_(*sample.second, smoother) {}

  std::string_view name() const override { return "log_risk"; }

 private:
  struct Type {
    Type(const Pattern& points, const Smoother& smoother)
        : sum(points, smoother),
          total(WeightSums(points.size(), points.weights).total),
          one(smoother.planar_density(0) * total / static_cast<double>(points.size())) {}

    KernelSum sum;
    double total;
    double one;  ///< A point of the mean weight adds this to the sum at its own position.
  };

  double log_risk(double cases, double controls) const {
    if (controls < kFewestControls * controls_.one) return kNull;
    return std::log(std::max(cases, kFewestCases * cases_.one) / cases_.total / (controls / controls_.total));
  }
  void fill(const Grid& tile, std::span<double> values) const override {
    std::vector<double> controls(values.size());
    cases_.sum.on_tile(tile, values);
    controls_.sum.on_tile(tile, controls);
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = log_risk(values[i], controls[i]);
  }
  std::vector<double> inside_at(std::span<const Vec2> places, Monitor& monitor) const override {
    std::vector<double> values = cases_.sum.at(places, monitor);
    const std::vector<double> controls = controls_.sum.at(places, monitor);
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = log_risk(values[i], controls[i]);
    return values;
  }

  Type cases_;
  Type controls_;
};

}  // namespace stipple
