#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "core/inference/null.h"
#include "geometry/base/parallel.h"
#include "geometry/base/tolerance.h"

namespace stipple {

/// The plan of a Monte Carlo test. It converts to false if it has no simulations.
struct Testing {
  std::size_t simulations = 0;
  std::uint64_t seed = 1;
  double alpha = 0.05;
  /// Tests of one run that must not share their patterns differ in their use or in their first stream.
  Random::Use use = Random::Use::Envelope;
  std::uint64_t first_stream = 0;
  bool is_quick = false;  ///< A quick test runs unasked, for the verdict alone.

  explicit operator bool() const { return simulations > 0; }
  bool rejects(double p_value) const { return p_value <= alpha * (1 + kNoise); }
};

/// The one simulation loop. It returns what trial(random, monitor) gives in each simulation.
///
/// Each has a random stream of its own, so the results do not depend on the threads. The trial is called from many
/// threads, with a monitor that is silent but can be interrupted.
template <class Trial>
auto simulate(const Testing& testing, std::string_view stage, Monitor& monitor, const Trial& trial) {
  Muted quiet(&monitor);
  std::vector<std::invoke_result_t<Trial, Random&, Monitor&>> results(testing.simulations);
  Progress progress(monitor, stage, results.size());
  parallel_for(results.size(), [&](std::size_t i) {
    Random random(testing.seed, testing.use, testing.first_stream + i);
    results[i] = trial(random, quiet);
    progress.advance();
  });
  return results;
}

/// Returns statistic(pattern, monitor) of each pattern that is drawn from the null. The patterns are not kept.
///
///     const auto counts = simulate(independent_points(window, pattern, {}, {}, monitor), testing, "simulations",
///     monitor,
///                                  [](const Sample& sample, Monitor&) { return count_something(sample); });
template <class Points, class Statistic>
auto simulate(const Null<Points>& null, const Testing& testing, std::string_view stage, Monitor& monitor,
              const Statistic& statistic) {
  return simulate(testing, stage, monitor,
                  [&](Random& random, Monitor& quiet) { return statistic(null.draw(random, quiet), quiet); });
}

}  // namespace stipple
