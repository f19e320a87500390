#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "core/estimators/summary.h"
#include "core/inference/envelope.h"
#include "core/inference/null.h"
#include "geometry/base/parallel.h"
#include "geometry/base/tolerance.h"

namespace stipple {

/// The plan of a Monte Carlo test.
struct Testing {
  std::size_t simulations = 0;
  std::uint64_t seed = 1;
  double alpha = 0.05;
  /// Tests of one run that must not share their patterns differ in one of these.
  Random::Use use = Random::Use::Envelope;
  std::uint64_t first_stream = 0;

  bool rejects(double p_value) const { return p_value <= alpha * (1 + kNoise); }
};

/// The one simulation loop: statistic(pattern, monitor) of each pattern drawn from the null.
///
///     const auto counts = simulate(IndependentPoints(window, 100), testing, "simulations", monitor,
///                                  [](const Sample& sample, Monitor&) { return count_something(sample); });
///
/// Each pattern has a random stream of its own, so the results do not depend on the threads. Only they are kept, not
/// the patterns. The statistic is called from many threads, with a monitor that is silent but can be interrupted.
template <class Points, class Statistic>
auto simulate(const Null<Points>& null, const Testing& testing, std::string_view stage, Monitor& monitor,
              const Statistic& statistic) {
  Muted quiet(&monitor);
  std::vector<decltype(statistic(std::declval<Points>(), quiet))> results(testing.simulations);
  Progress progress(monitor, stage, results.size());
  parallel_for(results.size(), [&](std::size_t i) {
    Random random(testing.seed, testing.use, testing.first_stream + i);
    results[i] = statistic(null.draw(random, quiet), quiet);
    progress.advance();
  });
  return results;
}

/// The observed curve and then the summary of each simulated pattern, ready for global_envelope().
template <class Points>
Curves simulate_curves(const Null<Points>& null, const Summary<Points>& summary, std::vector<double> observed,
                       const Testing& testing, Monitor& monitor) {
  Curves curves = simulate(null, testing, "simulations", monitor,
                           [&](const Points& points, Monitor& quiet) { return summary.curve(points, quiet); });
  curves.insert(curves.begin(), std::move(observed));
  return curves;
}

}  // namespace stipple
