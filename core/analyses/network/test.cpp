#include "core/analyses/network/steps.h"
#include "core/estimators/network/network_pairs.h"
#include "core/inference/nulls/network_nulls.h"

namespace stipple::network {
namespace {

/// As far as tens of events and of edges lie within reach.
double usual_distance(const Network& network, std::size_t events, double most_edges) {
  constexpr double kSpacings = 50;
  return radius_holding(network, most_edges,
                        std::min(network.extent() / 8, kSpacings * network.length() / static_cast<double>(events)));
}

/// Tests the sample's curves, and returns their envelope.
Envelope test_pairs(const Network& network, const NetworkSample& sample, const NetworkPairs& pairs,
                    std::vector<double> observed, const Testing& testing, Tests& tests, Monitor& monitor) {
  const NetworkRecording recording(network, sample.first);
  std::unique_ptr<Null<NetworkSample>> null = std::make_unique<EventsOnNetwork>(recording);
  if (sample.second) null = std::make_unique<LabelsOnNetwork>(network, sample.first, *sample.second);
  const Curves curves = simulate_curves(*null, pairs, std::move(observed), testing, monitor);
  Envelope envelope = global_envelope(curves, testing.alpha);
  Curves k = curves;
  for (std::vector<double>& curve : k) curve.resize(pairs.distances().size());
  std::vector<double> distances = pairs.distances();
  distances.insert(distances.end(), pairs.distances().begin(), pairs.distances().end());
  tests.pairs = judge(k, curves, distances, envelope.p_value, testing);
  tests.null_name = null->name();
  tests.judged = sample.first.size();
  tests.of_k = testing;
  return envelope;
}

/// Without simulations the verdict comes from a small test, on a random part of the events if there are many.
void test_quickly(const Data& data, const Settings& settings, Tests& tests, Monitor& monitor) {
  constexpr std::size_t kMostEvents = 500;
  const Network& network = data.network;
  Random random(settings.seed, Random::Use::Thinning, 0);
  const auto thinned = [&](const Places& events) {
    std::vector<Place> places = events.places;
    random.shuffle(places);
    places.resize(std::min(places.size(), kMostEvents));
    return Places::of(network, places);
  };
  const NetworkSample sample{thinned(data.sample.first),
                             data.sample.second ? std::optional(thinned(*data.sample.second)) : std::nullopt};
  const NetworkPairs pairs(network, std::min(tests.distances.back(), usual_distance(network, sample.first.size(), 40)),
                           32);
  // Few events leave time for more simulations, and so less of the level to the luck of the default seed.
  const std::size_t simulations = std::clamp<std::size_t>(4 * kMostEvents / sample.first.size(), 4, 20) * 20 - 1;
  const Testing testing{std::max(simulations, simulations_needed(settings.alpha)), settings.seed, settings.alpha};
  test_pairs(network, sample, pairs, pairs.curve(sample, monitor), testing, tests, monitor);
}

/// A curve costs far more than a scan for hotspots, so K gets fewer simulations where it would take most of the time.
Testing testing_of_k(Testing testing, const Data& data, const Settings& settings, double max_distance) {
  constexpr double kMostWork = 2e8;
  constexpr std::size_t kSample = 50;
  const Network& network = data.network;
  const auto events = static_cast<double>(data.sample.first.size());
  Reach reach(network, max_distance);
  double edges = 0;
  for (std::size_t k = 0; k < kSample; ++k)
    edges += static_cast<double>(reach.edges_near(k * network.edges().size() / kSample)) / kSample;
  const double neighbours =
      events * std::min(edges / static_cast<double>(network.edges().size()), edges * max_distance / network.length());
  const double work = events * (neighbours + 20 * edges) + 100 * static_cast<double>(settings.steps);
  const std::size_t affordable = static_cast<std::size_t>(std::clamp(kMostWork / work / 200, 1.0, 10.0)) * 200 - 1;
  testing.simulations = std::min(testing.simulations, std::max(affordable, 2 * simulations_needed(testing.alpha) + 1));
  testing.use = Random::Use::SecondEnvelope;
  return testing;
}

/// A bandwidth chosen from the data flatters the data, so the test then looks at a ladder that does not depend on it.
/// The rung nearest to the bandwidth comes first.
std::vector<Smoother> smoothers_for(const Data& data, const Settings& settings, double bandwidth) {
  if (data.bandwidth) return {{settings.kernel, bandwidth}};
  const Interval radii = radii_to_search(data.network, data.sample.first.size());
  std::vector<Smoother> ladder;
  for (int rung = 0; rung == 0 || std::ldexp(widened(radii.to), -rung) >= 2 * radii.from; ++rung)
    ladder.push_back({settings.kernel, like_quartic(settings.kernel, std::ldexp(radii.to, -rung))});
  const auto off = [&](const Smoother& smoother) {
    return std::abs(std::log(widened(smoother.bandwidth) / bandwidth));
  };
  std::sort(ladder.begin(), ladder.end(), [&](const Smoother& a, const Smoother& b) { return off(a) < off(b); });
  return ladder;
}

}  // namespace

Tests test(const Data& data, const Settings& settings, const NetworkRecording& recording, double bandwidth,
           bool with_curves, Monitor& monitor) {
  const NetworkSample& sample = data.sample;
  Tests tests;
  if (sample.first.size() < 2 && !sample.second) return tests;
  const double max_distance =
      data.max_distance ? *data.max_distance : usual_distance(data.network, sample.first.size(), 100);
  const NetworkPairs pairs(data.network, max_distance, settings.steps);
  tests.distances = pairs.distances();
  if (with_curves || settings.testing) tests.curves = pairs.curve(sample, monitor);
  tests.g_bandwidth = pairs.bandwidth();
  if (!settings.testing) {
    test_quickly(data, settings, tests, monitor);
    tests.verdict = tests.pairs.verdict;
    return tests;
  }

  const Testing& testing = *settings.testing;
  tests.envelope = test_pairs(data.network, sample, pairs, tests.curves,
                              testing_of_k(testing, data, settings, max_distance), tests, monitor);
  const std::vector<Smoother> smoothers = smoothers_for(data, settings, bandwidth);
  tests.bandwidths = {kInfinity, 0};
  for (const Smoother& one : smoothers)
    tests.bandwidths = {std::min(tests.bandwidths.from, one.bandwidth), std::max(tests.bandwidths.to, one.bandwidth)};
  const NetworkHotspots& profile =
      tests.profile.emplace(NetworkHotspots::find(recording, sample.first, smoothers, testing, monitor));

  // With two types the verdict is on how they relate.
  const Judgement whole =
      sample.second ? tests.pairs : judge_both(profile.p_value, !profile.hotspots.empty(), tests.pairs, testing);
  tests.p_value = whole.p_value;
  tests.verdict = whole.verdict;
  return tests;
}

}  // namespace stipple::network
