#pragma once

// The one test of curves, for every summary in every place.

#include <optional>

#include "core/estimators/summary.h"
#include "core/inference/envelope.h"
#include "core/inference/verdict.h"

namespace stipple {

/// The one policy for the cost of a test of curves that nobody asked for by itself. `work` is that of one simulation,
/// in units of a point that is drawn and sorted, and the test is held to a second or two.
///
/// If `asked` has no simulations, the result is a quick test for the verdict, or has none if that would be too slow.
/// Otherwise it is the test of pairs beside a scan for hotspots, with at most the simulations that were asked for.
Testing afforded(Testing asked, double work);

/// One global test of all the curves of a summary, and the verdict that follows from it.
///
/// The verdict's direction is that of the greatest departure of the leading curve, which is K or stands for it, since a
/// peak of g just past a hard core belongs to a regular pattern. Where that curve shows nothing, or none leads, it is
/// that of the greatest departure of any curve.
struct CurveTest {
  /// This makes the leading curve from the values of the first one. If it is empty, none leads.
  using Lead = std::function<std::vector<double>(const std::vector<double>&)>;
  static std::vector<double> first_curve(const std::vector<double>& values) { return values; }

  std::vector<Envelope> envelopes;  ///< Each curve has one under its name, and they share one p-value.
  Judgement judgement;
  std::string_view farthest;  ///< This names the curve that departs most.

  /// `patterns` has the curves of the data, and then those of each simulation.
  static CurveTest of(std::vector<Curves> patterns, const std::vector<double>& distances, const Testing& testing,
                      const Lead& lead = first_curve);
};

/// Returns the observed curves and then those of each simulated pattern.
template <class Points>
std::vector<Curves> simulate_curves(const Null<Points>& null, const Summary<Points>& summary, Curves observed,
                                    const Testing& testing, Monitor& monitor) {
  std::vector<Curves> all = simulate(null, testing, "simulations", monitor, [&](const Points& points, Monitor& quiet) {
    return summary.curves(points, quiet);
  });
  all.insert(all.begin(), std::move(observed));
  return all;
}

/// Simulates and tests in one step.
template <class Points>
CurveTest test_curves(const Null<Points>& null, const Summary<Points>& summary, Curves observed, const Testing& testing,
                      Monitor& monitor, const CurveTest::Lead& lead = CurveTest::first_curve) {
  return CurveTest::of(simulate_curves(null, summary, std::move(observed), testing, monitor), summary.distances(),
                       testing, lead);
}

}  // namespace stipple
