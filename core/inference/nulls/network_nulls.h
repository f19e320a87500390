#pragma once

#include "core/inference/network/recording.h"
#include "core/inference/null.h"

namespace stipple {

/// Independent events in proportion to the exposure, with as many on junctions as the data has.
class EventsOnNetwork : public Null<NetworkSample> {
 public:
  /// The recording must outlive it.
  explicit EventsOnNetwork(const NetworkRecording& recording) : recording_(recording) {
    const Network& network = recording.network();
    for (std::size_t edge = 0; edge < network.edges().size(); ++edge)
      edges_.push_back(edges_.back() + network.edges()[edge].exposure * recording.between_junctions(edge).length());
    for (std::size_t node = 0; node < network.nodes().size(); ++node)
      nodes_.push_back(nodes_.back() + recording.exposure_of(node));
  }

  NetworkSample draw(Random& random, Monitor& /*monitor*/) const override {
    const Network& network = recording_.network();
    std::vector<Place> places;
    std::vector<double> weights;
    const auto scatter = [&](std::vector<double> own, const std::vector<double>& starts, const auto& place_in) {
      std::size_t item = 0;
      for (const double share : random.sorted_uniforms(own.size(), starts.back())) {
        while (item + 2 < starts.size() && starts[item + 1] <= share) ++item;
        places.push_back(place_in(item, share - starts[item]));
      }
      if (!own.empty() && own.front() != own.back()) random.shuffle(own);
      weights.insert(weights.end(), own.begin(), own.end());
    };
    scatter(recording_.along_lines(), edges_, [&](std::size_t edge, double share) {
      const Interval open = recording_.between_junctions(edge);
      return Place{edge, std::min(open.to, open.from + share / network.edges()[edge].exposure)};
    });
    scatter(recording_.at_junctions(), nodes_,
            [&](std::size_t node, double) { return network.place_of(network.exits(node)[0]); });
    return {Places::of(network, places, weights)};
  }

  std::string name() const override { return "random events"; }

 private:
  const NetworkRecording& recording_;
  /// The exposure before each, and in all.
  std::vector<double> edges_{0};
  std::vector<double> nodes_{0};
};

/// The two types dealt anew to the places of both.
class LabelsOnNetwork : public Null<NetworkSample> {
 public:
  /// The network must outlive it.
  LabelsOnNetwork(const Network& network, const Places& first, const Places& second)
      : network_(network), places_(first.places), first_(static_cast<std::ptrdiff_t>(first.size())) {
    places_.insert(places_.end(), second.places.begin(), second.places.end());
    std::sort(places_.begin(), places_.end());
  }

  NetworkSample draw(Random& random, Monitor& /*monitor*/) const override {
    std::vector<Place> places = places_;
    random.shuffle(places);
    return {Places::of(network_, {places.begin(), places.begin() + first_}),
            Places::of(network_, {places.begin() + first_, places.end()})};
  }

  std::string name() const override { return "random labels"; }

 private:
  const Network& network_;
  std::vector<Place> places_;
  std::ptrdiff_t first_;
};

}  // namespace stipple
