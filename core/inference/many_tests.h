#pragma once

#include <vector>

#include "core/inference/monte_carlo.h"

namespace stipple {

/// The p-values of many tests that allow for one another, by stepping down through the greatest of their statistics
/// (Westfall and Young 1993). The chance of any false finding is then at most alpha.
struct ManyTests {
  std::vector<double> p_values;
  /// Just the tests that reject have a statistic above this.
  double critical = 0;

  /// A greater statistic is more extreme. `simulated` has a row like `observed` for each simulation.
  static ManyTests of(const std::vector<float>& observed, const std::vector<std::vector<float>>& simulated,
                      const Testing& testing);
};

}  // namespace stipple
