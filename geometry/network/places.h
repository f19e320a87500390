#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "geometry/base/monitor.h"
#include "geometry/network/reach.h"

namespace stipple {

/// Places with weights, sorted by edge and then by offset: events, or sites to evaluate at.
struct Places {
  std::vector<Place> places;
  std::vector<double> weights;
  std::vector<std::size_t> sources;  ///< This says where each stood in the list that was sorted.
  std::vector<std::size_t> first;    ///< Those on edge e are from first[e] up to first[e + 1].
  Rows rows{};

  /// Sorts the places with their columns. Without weights, each gets the weight 1.
  static Places of(const Network& network, const std::vector<Place>& places, const std::vector<double>& weights = {},
                   const Rows& rows = {});

  std::size_t size() const { return places.size(); }
  double total() const;

  /// Calls f(i, distance) for each that the approach leads to within the radius: first those on the run from its start,
  /// then those on the other, each in rising distance. `source` is that of the approach.
  template <class F>
  void along(const Approach& way, Place source, double radius, F f) const {
    std::size_t begin = first[way.edge];
    std::size_t end = first[way.edge + 1];
    if (begin == end) return;
    if (way.edge == source.edge) {
      // The source's edge comes in two parts, and what lies on the source belongs to the one that leads on from it.
      const auto cut =
          static_cast<std::size_t>(std::lower_bound(&places[begin], &places[end - 1] + 1, source) - places.data());
      (way.behind ? end : begin) = cut;
    }
    const double divide = way.divide();
    const auto from_start = [&](std::size_t i) { return way.to_start + (places[i].offset - way.part.from); };
    const auto from_end = [&](std::size_t i) { return way.to_end + (way.part.to - places[i].offset); };
    for (; begin < end && places[begin].offset <= divide && from_start(begin) <= radius; ++begin)
      f(begin, from_start(begin));
    for (; begin < end && from_end(end - 1) <= radius; --end) f(end - 1, from_end(end - 1));
  }
};

/// Events of one type, or of two.
struct NetworkSample {
  Places first;
  std::optional<Places> second{};
};

/// Cuts each edge into equal cells no longer than `step`, and returns their middles with their lengths as weights.
Places cell_middles(const Network& network, double step);
/// Returns the one of those cells that holds a place.
inline std::size_t cell_holding(const Places& cells, Place place) {
  const std::size_t first = cells.first[place.edge];
  return std::min(first + static_cast<std::size_t>(place.offset / cells.weights[first]),
                  cells.first[place.edge + 1] - 1);
}

/// Calls body(reach, i) for each place, on all threads. Each call advances the progress by one.
void for_each_place(const Network& network, const Places& places, double radius, Progress& progress,
                    const std::function<void(Reach&, std::size_t)>& body);

}  // namespace stipple
