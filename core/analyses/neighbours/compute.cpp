#include "core/analyses/neighbours/steps.h"
#include "core/analyses/shared/plot_null.h"
#include "core/estimators/neighbours/nearest_curves.h"
#include "core/inference/nulls/shifts.h"

namespace stipple::neighbours {
namespace {

/// Beyond a few points that random ones would leave, the curves are flat but for stragglers, which would swamp the
/// test. Returns at how many distances G is left.
std::size_t leave_out_tails(Curves& observed, const std::vector<double>& random, double count) {
  for (Curve& curve : observed) {
    for (std::size_t k = 1; k < random.size(); ++k) {
      if (count * (1 - random[k]) < 3 || (curve.name == "J" && 1 - random[k] < 0.1)) curve.values[k] = kNull;
    }
  }
  const std::vector<double>& g = observed[0].values;
  return static_cast<std::size_t>(std::count_if(g.begin(), g.end(), [](double value) { return !std::isnan(value); }));
}

/// An envelope is null where its curve is, and J's also where hardly any ground is empty. It holds every curve that is
/// not rejected, also where that was not tested.
void fit_to_curves(CurveTest& test, const Curves& curves) {
  const std::vector<double> f = named(test.envelopes, "F").mean;
  for (Envelope& envelope : test.envelopes) {
    const std::vector<double>& values = named(curves, envelope.name).values;
    for (std::size_t k = 0; k < values.size(); ++k) {
      const double own = test.judgement.verdict == Verdict::Random ? values[k] : kNull;
      envelope.low[k] = std::fmin(own, envelope.low[k]);
      envelope.high[k] = std::fmax(own, envelope.high[k]);
      if (std::isnan(values[k]) || (envelope.name == "J" && 1 - f[k] < 5 * NearestCurves::kLeastEmpty))
        envelope.low[k] = envelope.high[k] = envelope.mean[k] = kNull;
    }
  }
}

Null<Shifted> unshifted(const Null<Sample>& null) {
  return {null.name, [draw = null.draw](Random& random, Monitor& monitor) { return Shifted{draw(random, monitor)}; }};
}

void test(const Plot& plot, const Null<Shifted>& null, double places, const Testing& testing, Estimates& estimates,
          Monitor& monitor) {
  const auto summary_for = [&](const Window& window) {
    return NearestCurves(window, estimates.r.back(), estimates.r.size(), places);
  };
  const NearestCurves coarse = summary_for(*plot.window);
  Curves observed = coarse.estimate(plot.sample, monitor).curves;
  estimates.tested = leave_out_tails(observed, estimates.random, static_cast<double>(plot.sample.first.size()));
  const auto statistic = [&](const Shifted& one, Monitor& quiet) {
    return std::pair(!one.overlap      ? coarse.estimate(one.sample, quiet)
                     : one.has_pairs() ? summary_for(*one.overlap).estimate(one.sample, quiet)
                                       : NearestCurves::Estimate{},
                     one.share);
  };

  // Clark and Evans's index has no edge correction, and so no test among windows that differ.
  double below = 1;
  double above = 1;
  bool is_whole = true;
  std::vector<ShiftedCurves> simulated;
  for (auto& [one, share] : simulate(null, testing, "simulations", monitor, statistic)) {
    simulated.push_back({std::move(one.curves), share});
    is_whole = is_whole && share == 1;
    below += exceeds(one.mean_distance, estimates.mean_distance) ? 0 : 1;
    above += exceeds(estimates.mean_distance, one.mean_distance) ? 0 : 1;
  }
  std::vector<Curves> all = with_equal_variance(std::move(observed), std::move(simulated));
  if (!testing.is_quick && is_whole)
    estimates.p_clark_evans = std::min(1.0, 2 * std::min(below, above) / static_cast<double>(all.size()));

  CurveTest of_all = CurveTest::of(std::move(all), estimates.r, testing);
  fit_to_curves(of_all, estimates.curves);
  estimates.simulated = of_all.envelopes;
  estimates.evidence.add(std::move(of_all));
}

}  // namespace

Estimates compute(const pairs::Data& data, const pairs::Settings& settings, Monitor& monitor) {
  const Plot& plot = data.mapped.plots[0];
  const auto count = static_cast<double>(plot.sample.first.size());
  const auto targets = static_cast<double>((plot.sample.second ? *plot.sample.second : plot.sample.first).size());
  const double intensity = targets / plot.window->area();
  const double depth = NearestCurves::depth_of(*plot.window);
  const double greatest = settings.max_distance ? data.pairs.max_distance
                                                : std::min({data.usual_distance, 2 / std::sqrt(intensity), depth});
  if (greatest > depth * static_cast<double>(data.pairs.steps)) {
    throw DataError("no place is over about {} from the boundary, so every distance would be censored; lower {}",
                    data.unit().show(depth), pairs::kMaxDistance);
  }
  if (greatest > depth) {
    monitor.warning("the curves are null beyond {}, as no place is farther from the boundary; lower {}",
                    data.unit().show(depth), pairs::kMaxDistance);
  }

  const NearestCurves fine(*plot.window, greatest, data.pairs.steps, std::clamp(100 * targets, 65'536.0, 1e6));
  auto [curves, mean_distance] = fine.estimate(plot.sample, monitor);
  std::vector<double> random;
  for (const double r : fine.distances()) {
    if (1 - curves[1].values[random.size()] < NearestCurves::kLeastEmpty) curves[2].values[random.size()] = kNull;
    random.push_back(-std::expm1(-intensity * kPi * r * r));
  }
  Estimates estimates{fine.distances(),
                      curves,
                      random,
                      mean_distance,
                      2 * mean_distance * std::sqrt(intensity),
                      PointStrips(plot.sample.pooled()).repeats()};

  // The test takes F from fewer places, in the data and in the simulations alike.
  const PlanarRecording recording = recording_of(plot, data.mapped.frame, settings.mapped, estimates.repeats);
  const Null<Shifted> null = settings.shift ? random_shifts(*plot.window, plot.sample)
                                            : unshifted(null_for(plot, recording, nullptr, monitor));
  const double places = std::clamp(targets, 1000.0, 10'000.0);
  const Testing testing =
      settings.testing ? settings.testing : afforded(settings.testing, count + targets + places / 2);
  estimates.rounding = recording.coarse_step(plot.sample.first.size(), *plot.window);
  estimates.evidence.null_name = null.name;
  if (testing) test(plot, null, places, testing, estimates, monitor);
  return estimates;
}

}  // namespace stipple::neighbours
