#include "core/inference/nulls/network_nulls.h"

#include "core/models/domain.h"

namespace stipple {

namespace {

class Scatterer {
 public:
  explicit Scatterer(const NetworkRecording& recording)
      : recording_(recording), network_(recording.network()), lines_(open_edges()), junctions_(unit_nodes()) {}

  NetworkSample operator()(Random& random, Monitor& /*monitor*/) const {
    std::vector<double> along = recording_.along_lines();
    std::vector<double> heaped = recording_.at_junctions();
    const std::optional<NetworkRounding>& rounding = recording_.practice().rounding;
    if (rounding) {
      // Some of the events at junctions were only rounded to them.
      random.shuffle(heaped);
      const auto kept = std::lround(rounding->heaped() * static_cast<double>(heaped.size()));
      along.insert(along.end(), heaped.begin() + kept, heaped.end());
      heaped.erase(heaped.begin() + kept, heaped.end());
    }

    std::vector<Place> places;
    std::vector<double> weights;
    const auto scatter = [&](const LineDomain& domain, std::vector<double>& own, const auto& place_of) {
      domain.scatter_in_order(own.size(), random, [&](Position position) { places.push_back(place_of(position)); });
      if (std::adjacent_find(own.begin(), own.end(), std::not_equal_to<>()) != own.end()) random.shuffle(own);
      weights.insert(weights.end(), own.begin(), own.end());
    };
    scatter(lines_, along, NetworkDomain::place_of);
    scatter(junctions_, heaped, [&](Position node) { return network_.place_of(network_.exits(node.part)[0]); });
    for (std::size_t i = 0; rounding && i < places.size(); ++i) places[i] = recorded(*rounding, places[i], random);
    return {Places::of(network_, places, weights)};
  }

 private:
  LineDomain open_edges() const {
    std::vector<LineDomain::Part> edges;
    for (const Network::Edge& edge : network_.edges())
      edges.push_back({recording_.between_junctions(edges.size()), edge.exposure});
    return LineDomain(std::move(edges));
  }
  /// A junction is drawn as if it were a line of unit length.
  LineDomain unit_nodes() const {
    std::vector<LineDomain::Part> nodes;
    for (const Network::Node& node : network_.nodes()) nodes.push_back({{0, 1}, node.exposure});
    return LineDomain(std::move(nodes));
  }
  /// An event that is rounded to beyond a free end would have been dropped, so another is drawn for it.
  Place recorded(const NetworkRounding& rounding, Place place, Random& random) const {
    for (int tried = 0; tried < 20; ++tried) {
      if (const std::optional<Place> found = rounding.recorded(network_, place)) return *found;
      lines_.scatter_in_order(1, random, [&](Position other) { place = NetworkDomain::place_of(other); });
    }
    return place;
  }

  NetworkRecording recording_;
  const Network& network_;
  LineDomain lines_;
  LineDomain junctions_;
};

}  // namespace

Null<NetworkSample> scattered_events(const NetworkRecording& recording) {
  return matched(Null<NetworkSample>{"random events", Scatterer(recording)}, recording.fitted_to(),
                 [recording](const NetworkSample& sample) { return recording.log_exposure(sample.first); });
}

Null<NetworkSample> random_labels(const Network& network, const Places& first, const Places& second) {
  return relabelled<NetworkSample>(first.places, second.places, false,
                                   [&network](const std::vector<Place>& a, const std::vector<Place>& b) {
                                     return NetworkSample{Places::of(network, a), Places::of(network, b)};
                                   });
}

}  // namespace stipple
