#include "core/analyses/network/steps.h"
#include "core/estimators/network/heat.h"
#include "core/inference/nulls/network_nulls.h"

namespace stipple::network {
namespace {

/// Cuts each line into equal pieces between its nodes.
std::vector<Piece> pieces_of(const Network& network, double step) {
  std::vector<Piece> pieces;
  const std::vector<Link>& links = network.noding().links;
  for (std::size_t i = 0; i < links.size(); ++i) {
    const Interval span = links[i].span;
    const double count = links[i].twin == i ? std::max(1.0, steps_covering(span.length(), step)) : 0;
    for (int k = 0; k < count; ++k)
      pieces.push_back({links[i].line,
                        {std::lerp(span.from, span.to, k / count), std::lerp(span.from, span.to, (k + 1) / count)},
                        i});
  }
  return pieces;
}

/// The values come in the order of the places.
Values values_at(const std::vector<Place>& places, const Data& data, const Settings& settings,
                 const NetworkRecording& recording, double bandwidth, Monitor& monitor) {
  const Network& network = data.network;
  const Places& events = data.sample.first;
  const Smoother smoother{settings.kernel, bandwidth};
  const Places at = Places::of(network, places);
  const std::vector<KernelSums> sums = kernel_sums(network, smoother, events, at, &recording.baseline(), monitor);
  std::vector<double> mass_keeping;
  if (settings.heat()) {
    mass_keeping = diffuse(network, bandwidth, events, at, monitor);
  } else if (settings.edge == "event") {
    for (const KernelSums& own :
         kernel_sums(network, smoother, keeping_mass(network, smoother, events, monitor), at, nullptr, monitor))
      mass_keeping.push_back(own.count);
  }
  Values values{std::vector<double>(at.size()), std::vector<double>(at.size()), std::vector<double>(at.size())};
  for (std::size_t site = 0; site < at.size(); ++site) {
    const auto [count, mass, expected, variance] = sums[site];
    const double divisor = settings.edge == "none" && !settings.heat() ? 1 : mass;
    values.intensity[at.sources[site]] = mass_keeping.empty() ? count / divisor : mass_keeping[site];
    values.expected[at.sources[site]] = expected / divisor;
    values.z[at.sources[site]] = recording.excess(count, expected, variance);
  }
  return values;
}

Values query_values(const Data& data, const Settings& settings, const NetworkRecording& recording, double bandwidth,
                    Monitor& monitor) {
  std::vector<Place> places;
  for (const auto& place : data.query_places) places.push_back(place.value_or(Place{}));
  Values values = values_at(places, data, settings, recording, bandwidth, monitor);
  for (std::size_t i = 0; i < places.size(); ++i) {
    if (!data.query_places[i]) values.intensity[i] = values.expected[i] = values.z[i] = kNull;
  }
  return values;
}

/// Chooses the bandwidth, and evaluates the intensity wherever it is wanted.
void make_map(const Data& data, const Settings& settings, const NetworkRecording& recording, Estimates& estimates,
              Report& report) {
  const Network& network = data.network;
  estimates.bandwidth = data.bandwidth.value_or(kNull);
  if (!data.bandwidth) {
    const auto method =
        settings.bandwidth.is("likelihood") ? CrossValidation::Likelihood : CrossValidation::LeastSquares;
    estimates.bandwidth =
        estimates.criterion
            .emplace(NetworkCriterion::of(network, data.distinct, data.radii_for(data.sample.first.size()),
                                          settings.kernel, method, report))
            .best;
  }

  if (report.wants_figure || report.wants(kLineLayer) || (report.wants(kIntensity) && !data.query)) {
    constexpr Interval kUsualPieces{200, 1e6};
    estimates.step =
        data.step.value_or(std::clamp(Smoother{settings.kernel, estimates.bandwidth}.sd() / 2,
                                      network.length() / kUsualPieces.to, network.length() / kUsualPieces.from));
    estimates.pieces = pieces_of(network, estimates.step);
    std::vector<Place> middles;
    middles.reserve(estimates.pieces.size());
    for (const auto& [line, span, link] : estimates.pieces)
      middles.push_back(network.place_of(Stop{line, (span.from + span.to) / 2}));
    estimates.on_pieces = values_at(middles, data, settings, recording, estimates.bandwidth, report);
  }
  if (data.query) estimates.on_query = query_values(data, settings, recording, estimates.bandwidth, report);
}

std::size_t usual_repeats(const NetworkRecording& recording, Monitor& monitor) {
  Random random(1, Random::Use::Thinning, 2);
  const Places pattern = scattered_events(recording).draw(random, monitor).first;
  const std::size_t distinct = merge_repeats(recording.network(), pattern).size();
  const std::size_t repeats = pattern.size() - distinct;
  return repeats + static_cast<std::size_t>(4 * std::sqrt(static_cast<double>(std::min(repeats, distinct) + 1)));
}

}  // namespace

Estimates compute(const Data& data, const Settings& settings, Report& report) {
  const NetworkRecording recording(data.network, data.sample.first, data.practice);
  Estimates estimates;
  estimates.at_junctions = recording.at_junctions().size();
  if (data.practice.coarse_step() > 0) estimates.usual_repeats = usual_repeats(recording, report);
  if (settings.question != Question::Pairs) make_map(data, settings, recording, estimates, report);
  test(data, settings, recording, estimates, report);
  if (settings.has_names() || settings.site_radius || settings.link_length || report.wants(kJunctionLayer) ||
      report.wants(kLinkLayer))
    rank_sites(data, settings, estimates, report);
  return estimates;
}

}  // namespace stipple::network
