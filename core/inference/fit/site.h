#pragma once

#include <vector>

#include "core/inference/monte_carlo.h"
#include "core/models/processes.h"

namespace stipple {

/// All that a fit needs to know of one pattern.
struct Observation {
  double count = 0;
  std::vector<double> k{};
  std::vector<double> coefficients{};  ///< Of a trend that was fitted to it.
};

/// A pattern in the place where it was observed, so that models can be fitted to it and simulated in its stead.
/// Distances are given as geometric_steps().
class Site {
 public:
  struct Extent {
    int dimensions = 2;
    double measure = 0;  ///< The length or area.
    double count = 0;
    double rounding = 0;  ///< The step that the positions were rounded to; else 0.
  };

  virtual ~Site() = default;

  virtual Extent extent() const = 0;
  virtual Observation observe(const std::vector<double>& r, Monitor& monitor) const = 0;
  /// Patterns of the model, each observed as the data was. All have at least two points.
  virtual std::vector<Observation> simulate(const Model& model, const std::vector<double>& r, const Testing& testing,
                                            Monitor& monitor) const = 0;
};

}  // namespace stipple
