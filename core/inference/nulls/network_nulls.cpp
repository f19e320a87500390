#include "core/inference/nulls/network_nulls.h"

#include "core/models/domain.h"

namespace stipple {

Null<NetworkSample> scattered_events(const NetworkRecording& recording) {
  // A junction is drawn as if it were a line of unit length.
  const Network& network = recording.network();
  std::vector<LineDomain::Part> edges;
  std::vector<LineDomain::Part> nodes;
  for (const Network::Edge& edge : network.edges())
    edges.push_back({recording.between_junctions(edges.size()), edge.exposure});
  while (nodes.size() < network.nodes().size()) nodes.push_back({{0, 1}, recording.exposure_of(nodes.size())});

  return {"random events", [&network, recording, lines = LineDomain(std::move(edges)),
                            junctions = LineDomain(std::move(nodes))](Random& random, Monitor&) {
            std::vector<Place> places;
            std::vector<double> weights;
            const auto scatter = [&](const LineDomain& domain, std::vector<double> own, const auto& place_of) {
              domain.scatter_in_order(own.size(), random,
                                      [&](Position position) { places.push_back(place_of(position)); });
              if (!own.empty() && own.front() != own.back()) random.shuffle(own);
              weights.insert(weights.end(), own.begin(), own.end());
            };
            scatter(lines, recording.along_lines(), NetworkDomain::place_of);
            scatter(junctions, recording.at_junctions(),
                    [&](Position node) { return network.place_of(network.exits(node.part)[0]); });
            return NetworkSample{Places::of(network, places, weights)};
          }};
}

Null<NetworkSample> random_labels(const Network& network, const Places& first, const Places& second) {
  return relabelled<NetworkSample>(first.places, second.places,
                                   [&network](const std::vector<Place>& a, const std::vector<Place>& b) {
                                     return NetworkSample{Places::of(network, a), Places::of(network, b)};
                                   });
}

}  // namespace stipple
