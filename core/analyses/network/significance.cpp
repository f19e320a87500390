#include "core/analyses/network/steps.h"
#include "core/estimators/network/network_pairs.h"
#include "core/inference/network/count_check.h"
#include "core/inference/network/scanner.h"
#include "core/inference/nulls/network_nulls.h"

namespace stipple::network {
namespace {

/// Returns a distance within which tens of events and of edges lie.
double usual_distance(const Network& network, std::size_t events, double most_edges) {
  constexpr double kSpacings = 50;
  return radius_holding(network, most_edges,
                        std::min(network.extent() / 8, kSpacings * network.length() / static_cast<double>(events)));
}

/// Estimates the work of one simulation, for afforded(). An edge in reach costs as much as twenty pairs.
double work_of(const Network& network, const Places& events, const NetworkPairs& pairs) {
  constexpr std::size_t kSample = 50;
  const double radius = pairs.distances().back();
  Reach reach(network, radius);
  double edges = 0;
  for (std::size_t k = 0; k < kSample; ++k)
    edges += static_cast<double>(reach.edges_near(k * network.edges().size() / kSample)) / kSample;
  const auto count = static_cast<double>(events.size());
  const double neighbours =
      count * edges * std::min(1 / static_cast<double>(network.edges().size()), radius / network.length());
  return count * (neighbours + 20 * edges) / 50 + 2 * static_cast<double>(pairs.distances().size());
}

void test_pairs(const Network& network, const NetworkSample& sample, const Practice& practice,
                const NetworkPairs& pairs, Curves observed, const Testing& testing, Estimates& estimates,
                Monitor& monitor) {
  const Null<NetworkSample> null = sample.second ? random_labels(network, sample.first, *sample.second)
                                                 : scattered_events(NetworkRecording(network, sample.first, practice));
  estimates.evidence.add(test_curves(null, pairs, std::move(observed), testing, monitor));
  estimates.evidence.null_name = null.name;
  estimates.judged = sample.first.size();
}

/// Without simulations the verdict comes from a small test, on a random part of the events if there are many.
void test_quickly(const Network& network, const NetworkSample& all, const Practice& practice, const Settings& settings,
                  double farthest, Estimates& estimates, Monitor& monitor) {
  constexpr std::size_t kMostEvents = 500;
  Random random(settings.testing.seed, Random::Use::Thinning, 0);
  const auto thinned = [&](const Places& events) {
    std::vector<Place> places = events.places;
    random.shuffle(places);
    places.resize(std::min(places.size(), kMostEvents));
    return Places::of(network, places);
  };
  const NetworkSample sample{thinned(all.first), all.second ? std::optional(thinned(*all.second)) : std::nullopt};
  const NetworkPairs pairs(network, std::min(farthest, usual_distance(network, sample.first.size(), 40)), 32);
  Testing testing = afforded({0, settings.testing.seed, settings.testing.alpha}, work_of(network, sample.first, pairs));
  testing.simulations = std::max(testing.simulations, simulations_needed(testing.alpha));
  test_pairs(network, sample, practice, pairs, pairs.curves(sample, monitor), testing, estimates, monitor);
  if (!all.second && settings.question != Question::Pairs)
    estimates.evidence.counts = scan_counts(network, all.first, practice, monitor);
}

/// A bandwidth chosen from the data flatters the data, so the test then looks at a ladder that does not depend on it.
/// It goes on until a kernel takes in one event where the exposure is highest.
std::vector<Smoother> smoothers_for(const Data& data, const Settings& settings) {
  if (data.bandwidth) return {{settings.kernel, *data.bandwidth}};
  const Network& network = data.network;
  double exposure = 0;
  double busiest = 0;
  for (const Network::Edge& edge : network.edges()) {
    exposure += edge.exposure * edge.length;
    busiest = std::max(busiest, edge.exposure);
  }
  // The search of so many events ends at an eighth of their spacing.
  const double crowding = std::max(1.0, busiest * network.length() / exposure / 4);
  const Interval radii =
      data.radii_for(static_cast<std::size_t>(crowding * static_cast<double>(data.sample.first.size())));
  std::vector<Smoother> ladder;
  for (int rung = 0; rung == 0 || std::ldexp(widened(radii.to), -rung) >= 2 * radii.from; ++rung)
    ladder.push_back({settings.kernel, like_quartic(settings.kernel, std::ldexp(radii.to, -rung))});
  return ladder;
}

}  // namespace

void test(const Data& data, const Settings& settings, const NetworkRecording& recording, Estimates& estimates,
          Report& report) {
  const auto& [first, second] = data.sample;
  const Testing& asked = settings.testing;
  estimates.evidence = {.null_name = "random events", .scan_is_aside = second.has_value(), .alpha = asked.alpha};
  if (first.size() < 2 && !second) return;

  const double farthest = data.max_distance ? *data.max_distance : usual_distance(data.network, first.size(), 100);
  const NetworkPairs pairs(data.network, farthest, settings.steps);
  if (settings.asks(Question::Pairs)) {
    estimates.distances = pairs.distances();
    estimates.g_bandwidth = pairs.bandwidth();
    if (asked || report.wants_figure || report.wants(kKFunction)) estimates.curves = pairs.curves(data.sample, report);
  }
  if (!asked) return test_quickly(data.network, data.sample, data.practice, settings, farthest, estimates, report);

  // A curve costs far more than a scan for hotspots, so beside one it may get fewer simulations.
  if (settings.asks(Question::Pairs)) {
    const Testing testing =
        settings.question == Question::All ? afforded(asked, work_of(data.network, first, pairs)) : asked;
    test_pairs(data.network, data.sample, data.practice, pairs, estimates.curves, testing, estimates, report);
  }
  if (settings.asks(Question::Hotspots)) {
    const auto scanner = network_scanner(recording, first, smoothers_for(data, settings), report);
    estimates.evidence.scan = find_hotspots(*scanner, asked, report);
  }
}

Verdict verdict_without_repeats(const Data& data, const Settings& settings, Monitor& monitor) {
  if (data.distinct.size() < 2) return Verdict::Random;
  Estimates own;
  own.evidence.alpha = settings.testing.alpha;
  Muted quiet(&monitor);
  test_quickly(data.network, {data.distinct}, {.fits_power = data.practice.fits_power}, settings, kInfinity, own,
               quiet);
  return own.evidence.verdict()->verdict;
}

}  // namespace stipple::network
