#include "geometry/network/places.h"

#include <numeric>

#include "geometry/base/parallel.h"

namespace stipple {

Places Places::of(const Network& network, const std::vector<Place>& places, const std::vector<double>& weights,
                  const Rows& rows) {
  assert((weights.empty() || weights.size() == places.size()) && (rows.empty() || rows.size() == places.size()));

  Places out{std::vector<Place>(places.size()), std::vector<double>(places.size(), 1),
             std::vector<std::size_t>(places.size()), std::vector<std::size_t>(network.edges().size() + 2)};
  for (const Place& place : places) ++out.first[place.edge + 2];
  std::partial_sum(out.first.begin(), out.first.end(), out.first.begin());
  for (std::size_t i = 0; i < places.size(); ++i) out.sources[out.first[places[i].edge + 1]++] = i;
  out.first.pop_back();
  const auto before = [&](std::size_t a, std::size_t b) {
    return places[a].offset < places[b].offset ||
           (places[a].offset == places[b].offset && !weights.empty() && weights[a] < weights[b]);
  };
  for (std::size_t edge = 0; edge + 1 < out.first.size(); ++edge) {
    const std::span on_edge = std::span(out.sources).subspan(out.first[edge], out.first[edge + 1] - out.first[edge]);
    if (!std::is_sorted(on_edge.begin(), on_edge.end(), before)) std::sort(on_edge.begin(), on_edge.end(), before);
  }
  for (std::size_t i = 0; i < places.size(); ++i) {
    out.places[i] = places[out.sources[i]];
    if (!weights.empty()) out.weights[i] = weights[out.sources[i]];
  }
  out.rows = picked(rows, out.sources);
  return out;
}

double Places::total() const { return std::accumulate(weights.begin(), weights.end(), 0.0); }

Places cell_middles(const Network& network, double step) {
  std::vector<Place> middles;
  std::vector<double> lengths;
  for (std::size_t edge = 0; edge < network.edges().size(); ++edge) {
    const double length = network.edges()[edge].length;
    const double cells = std::max(1.0, steps_covering(length, step));
    for (int k = 0; k < cells; ++k) middles.push_back({edge, (k + 0.5) * length / cells});
    lengths.resize(middles.size(), length / cells);
  }
  return Places::of(network, middles, lengths);
}

void for_each_place(const Network& network, const Places& places, double radius, Progress& progress,
                    const std::function<void(Reach&, std::size_t)>& body) {
  // Each range has buffers as large as the network, so there are few.
  constexpr std::size_t kRanges = 48;
  constexpr std::size_t kStride = 256;
  parallel_ranges(places.size(), places.size() / kRanges + kStride, [&](std::size_t begin, std::size_t end) {
    Reach reach(network, radius);
    for (std::size_t i = begin; i < end; ++i) {
      body(reach, i);
      if ((i - begin + 1) % kStride == 0) progress.advance(kStride);
    }
    progress.advance((end - begin) % kStride);
  });
}

}  // namespace stipple
