#include "core/analyses/neighbours/steps.h"
#include "core/analyses/shared/plane_nulls.h"
#include "core/analyses/shared/testing.h"
#include "core/inference/excess.h"

namespace stipple::neighbours {
namespace {

using Estimate = NearestCurves::Estimate;

/// Where less than this share of the window is that far from a point, J is mere noise.
constexpr double kLeastEmpty = 0.01;

std::vector<double> j_of(const Estimate& estimate) {
  std::vector<double> j(estimate.g.size());
  for (std::size_t k = 0; k < j.size(); ++k) j[k] = (1 - estimate.g[k]) / std::max(1 - estimate.f[k], kLeastEmpty);
  return j;
}

/// Clustering raises G, and lowers F and J. These turn all three its way.
constexpr std::array<double, 3> kSigns{1, -1, -1};

std::vector<double> end_to_end(const Estimate& estimate) {
  std::vector<double> all = estimate.g;
  for (const double f : estimate.f) all.push_back(kSigns[kF] * f);
  for (const double j : j_of(estimate)) all.push_back(kSigns[kJ] * j);
  return all;
}

/// Beyond a few points that random ones would leave, the curves are flat but for stragglers, which would swamp the
/// test.
void leave_out_tails(std::vector<double>& observed, const std::vector<double>& random, double count) {
  const std::size_t steps = random.size();
  for (std::size_t k = 1; k < steps; ++k) {
    const double left = 1 - random[k];
    if (count * left < 3) observed[kG * steps + k] = observed[kF * steps + k] = kNull;
    if (count * left < 3 || left < 0.1) observed[kJ * steps + k] = kNull;
  }
}

void add_envelope(const Envelope& envelope, bool rejected, bool with_limits, Estimates& estimates) {
  const std::size_t steps = estimates.r.size();
  for (const Function function : {kG, kF, kJ}) {
    Curve& curve = estimates.curves[function];
    for (std::size_t k = 0; k < steps; ++k) {
      const bool lacks_j = function == kJ && 1 - estimates.curves[kF].reference[k] < 5 * kLeastEmpty;
      const double sign = lacks_j || std::isnan(curve.values[k]) ? kNull : kSigns[function];
      const std::size_t place = function * steps + k;
      curve.reference.push_back(sign * envelope.mean[place]);
      if (!with_limits) continue;
      // The envelope holds every curve that is not rejected, also where it was not tested.
      const double own = rejected || lacks_j ? kNull : curve.values[k];
      curve.low.push_back(std::fmin(own, sign * (sign > 0 ? envelope.low : envelope.high)[place]));
      curve.high.push_back(std::fmax(own, sign * (sign > 0 ? envelope.high : envelope.low)[place]));
    }
  }
}

void test(const Plot& plot, const Null<Sample>& null, double places, bool was_asked, Estimates& estimates,
          Monitor& monitor) {
  const Testing& testing = *estimates.testing;
  const NearestCurves coarse(*plot.window, estimates.r.back(), estimates.r.size(), places);
  const std::vector<Estimate> simulated =
      simulate(null, testing, "simulations", monitor,
               [&](const Sample& sample, Monitor& quiet) { return coarse.estimate(sample, quiet); });
  Curves all{end_to_end(coarse.estimate(plot.sample, monitor))};
  leave_out_tails(all[0], estimates.curves[kG].random, static_cast<double>(plot.sample.first.size()));
  estimates.tested = static_cast<std::size_t>(
      std::count_if(all[0].data(), all[0].data() + estimates.r.size(), [](double g) { return !std::isnan(g); }));
  double below = 1;
  double above = 1;
  for (const Estimate& one : simulated) {
    all.push_back(end_to_end(one));
    below += exceeds(one.mean_distance, estimates.mean_distance) ? 0 : 1;
    above += exceeds(estimates.mean_distance, one.mean_distance) ? 0 : 1;
  }
  if (was_asked) estimates.p_clark_evans = std::min(1.0, 2 * std::min(below, above) / static_cast<double>(all.size()));

  const Envelope envelope = global_envelope(all, testing.alpha);
  Curves g;
  for (const std::vector<double>& curve : all) g.emplace_back(curve.data(), curve.data() + estimates.r.size());
  std::vector<double> distances;
  for (std::size_t k = 0; k < all[0].size(); ++k) distances.push_back(estimates.r[k % estimates.r.size()]);
  estimates.judgement = judge(g, all, distances, envelope.p_value, testing);
  add_envelope(envelope, testing.rejects(envelope.p_value), was_asked, estimates);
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
  const Estimate estimate = fine.estimate(plot.sample, monitor);

  std::vector<double> random;
  std::vector<double> j = j_of(estimate);
  for (const double r : fine.distances()) {
    if (1 - estimate.f[random.size()] < kLeastEmpty) j[random.size()] = kNull;
    random.push_back(-std::expm1(-intensity * kPi * r * r));
  }
  Estimates estimates{.r = fine.distances(),
                      .curves = {{{estimate.g, random}, {estimate.f, random}, {j, std::vector(j.size(), 1.0)}}},
                      .mean_distance = estimate.mean_distance,
                      .clark_evans = 2 * estimate.mean_distance * std::sqrt(intensity),
                      .repeats = PointStrips(plot.sample.pooled()).repeats()};

  const PlanarRecording recording = recording_of(plot, settings.mapped, estimates.repeats);
  estimates.rounding = recording.coarse_step(plot.sample.first.size(), *plot.window);
  const auto null = null_for(plot, recording, nullptr, settings.shift, monitor);
  estimates.null_name = null->name();
  // The test takes F from fewer places, in the data and in the simulations alike.
  const double places = std::clamp(targets, 1000.0, 10'000.0);
  estimates.testing =
      settings.testing ? settings.testing : quick_testing(count + targets + places / 2, settings.seed, settings.alpha);
  if (estimates.testing) test(plot, *null, places, settings.testing.has_value(), estimates, monitor);
  return estimates;
}

}  // namespace stipple::neighbours
