#pragma once

#include <vector>

#include "core/models/processes.h"

namespace stipple {

/// This lists pairs of places in a window as indices into `places`, so that a place in many pairs is evaluated once.
struct PlacePairs {
  std::vector<Vec2> places;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> pairs;
};

/// A trend is an intensity, in points per unit of area, that varies over a window, for a summary to allow for and a
/// null to follow. It may depend on the pattern, and is then estimated anew from each simulated one. It is safe to use
/// from many threads.
class Trend {
 public:
  virtual ~Trend() = default;

  /// Returns the intensity at each of the pattern's points, which is positive.
  virtual std::vector<double> at_points(const std::vector<Vec2>& points, Monitor& monitor) const = 0;
  /// This gives for some points, at each pair of places u and v, the intensity of pairs of different points there. That
  /// is λ(u) λ(v), less each point's product with itself. It is safe to call from many threads.
  using Products = std::function<std::vector<double>(const std::vector<Vec2>& points, Monitor&)>;
  /// Works out at once all that does not depend on the points. The trend must outlive the function.
  virtual Products products_at(PlacePairs at, Monitor& monitor) const = 0;
  /// Returns whether the trend depends on where the points are, and not just on their number.
  virtual bool is_estimated() const = 0;
  /// Returns the standard deviation of the kernel, if the trend is a kernel estimate.
  virtual std::optional<double> bandwidth() const { return std::nullopt; }
  /// Returns a lower bound on the values of at_points().
  virtual double least() const { return 0; }
  /// Returns the fitted coefficients if the trend has a formula, and otherwise nothing.
  virtual std::vector<double> coefficients(const std::vector<Vec2>& /*points*/) const { return {}; }
  /// Returns the intensity to simulate from, given the observed points.
  virtual Surface surface(const std::vector<Vec2>& points, Monitor& monitor) const = 0;
};

/// This trend has a known shape, which is scaled to hold as many points as the pattern has.
class GivenTrend : public Trend {
 public:
  /// `integral` is the integral of the shape over the window.
  GivenTrend(Surface shape, double integral) : shape_(std::move(shape)), integral_(integral) {}

  std::vector<double> at_points(const std::vector<Vec2>& points, Monitor& /*monitor*/) const override {
    const double scale = static_cast<double>(points.size()) / integral_;
    std::vector<double> values(points.size());
    std::transform(points.begin(), points.end(), values.begin(), [&](Vec2 p) { return scale * shape_.at(p); });
    return values;
  }
  Products products_at(PlacePairs at, Monitor& /*monitor*/) const override {
    return [this, at = std::move(at)](const std::vector<Vec2>& points, Monitor&) {
      const auto n = static_cast<double>(points.size());
      const auto share = [&](std::size_t place) { return std::fmax(shape_.at(at.places[place]), 0) / integral_; };
      std::vector<double> values;
      for (const auto& [u, v] : at.pairs) values.push_back(n * (n - 1) * share(u) * share(v));
      return values;
    };
  }
  bool is_estimated() const override { return false; }
  Surface surface(const std::vector<Vec2>& /*points*/, Monitor& /*monitor*/) const override { return shape_; }

 private:
  Surface shape_;
  double integral_;
};

}  // namespace stipple
