#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "geometry/network/network.h"

namespace stipple {

/// A part of an edge, seen from a source. The distance rises from each of its ends to where the two ways meet.
struct Approach {
  std::size_t edge = 0;
  Interval part;
  double to_start = 0;  ///< Infinite, or too great, if that is out of reach.
  double to_end = 0;
  bool behind = false;  ///< It is the part of the source's own edge before the source.

  /// The offset up to which the way by the start is the shorter.
  double divide() const { return part.from + std::clamp((to_end - to_start + part.length()) / 2, 0.0, part.length()); }
  /// The distances along the run from the start, and along that from the end. Either may have no length.
  std::array<Interval, 2> runs() const {
    const double middle = divide();
    return {{{to_start, to_start + (middle - part.from)}, {to_end, to_end + (part.to - middle)}}};
  }
};

/// All that lies within a radius of the places on one edge. It searches once for the edge, from both its ends, and then
/// serves any place on it. One per thread.
///
///     Reach reach(network, 500);
///     reach.visit(place, [&](const Approach& approach) { ... });
class Reach {
 public:
  Reach(const Network& network, double radius);

  /// Calls f for each edge that has a place within the radius; twice for the source's own, which is cut at the source.
  template <class F>
  void visit(Place source, F f) {
    const double length = centre_on(source.edge);
    const double back = source.offset;
    const double on = length - source.offset;
    f(Approach{source.edge, {0, back}, std::min(back, on + around_), 0, true});
    f(Approach{source.edge, {back, length}, 0, std::min(on, back + around_)});
    if (std::min(back, on) > radius_) return;
    for (const Nearby& edge : nearby_) {
      const double to_start = std::min(back + edge.start[0], on + edge.start[1]);
      const double to_end = std::min(back + edge.end[0], on + edge.end[1]);
      if (std::min(to_start, to_end) <= radius_) f(Approach{edge.id, {0, edge.length}, to_start, to_end});
    }
  }

  /// Calls f(node, distance) for each node within the radius.
  template <class F>
  void visit_nodes(Place source, F f) {
    const double on = centre_on(source.edge) - source.offset;
    if (std::min(source.offset, on) > radius_) return;
    for (const std::size_t node : reached_) {
      const double distance = std::min(source.offset + distances_[node][0], on + distances_[node][1]);
      if (distance <= radius_) f(node, distance);
    }
  }

  /// Infinite beyond the radius.
  double distance(Place source, Place target);
  std::size_t edges_near(std::size_t edge) {
    centre_on(edge);
    return nearby_.size() + 1;
  }

 private:
  /// From the first node of the source's edge, and from its second.
  using Distances = std::array<double, 2>;
  struct Nearby {
    std::size_t id;
    double length;
    Distances start;
    Distances end;
  };

  /// Returns the edge's length.
  double centre_on(std::size_t edge) {
    if (edge != edge_) search(edge);
    return network_.edges()[edge].length;
  }
  void search(std::size_t edge);

  const Network& network_;
  double radius_;
  std::size_t edge_ = SIZE_MAX;
  double around_ = kInfinity;  ///< The distance between that edge's nodes.
  std::vector<Distances> distances_;
  std::vector<std::size_t> reached_;
  std::vector<Nearby> nearby_;
  std::vector<std::pair<double, std::size_t>> heap_;
};

/// About the greatest radius, up to `limit`, within which an edge has no more than `most` others on average.
double radius_holding(const Network& network, double most, double limit);

/// The joins that would bring each free end to what lies within `gap` of it, but is far from it along the lines.
std::vector<Join> near_misses(const Network& network, Junctions rule, double gap);

}  // namespace stipple
