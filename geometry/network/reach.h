#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "geometry/network/network.h"

namespace stipple {

/// An approach is a part of an edge as seen from a source. The shortest way to any place on it enters by one of its two
/// ends, so the distance rises at unit rate from each end to where the two ways meet.
struct Approach {
  std::size_t edge = 0;
  Interval part;  ///< These are offsets on the edge.
  /// These are the distances from the source to the part's two ends. One that is beyond the radius may be overstated,
  /// or infinite.
  double to_start = 0;
  double to_end = 0;
  bool behind = false;  ///< This is the part of the source's own edge that lies before the source.

  /// Returns the offset up to which the way by the start is the shorter.
  double divide() const { return part.from + std::clamp((to_end - to_start + part.length()) / 2, 0.0, part.length()); }
  /// Returns the range of distances over the run from the start, and over that from the end. Either may have no length,
  /// and is null or infinite if its end cannot be reached.
  std::array<Interval, 2> runs() const {
    const double middle = divide();
    return {{{to_start, to_start + (middle - part.from)}, {to_end, to_end + (part.to - middle)}}};
  }
};

/// Finds all that lies within a radius of a place, along the lines, boundary included.
///
/// Every way out of an edge passes through one of its two nodes. So one run of Dijkstra's algorithm from each node, as
/// far as the radius, serves every place on that edge. The result is kept until a source on another edge is asked for,
/// which makes it quickest to take sources edge by edge. A Reach holds an array as long as the network has nodes. Each
/// thread needs its own, and the network must outlive it.
///
///     Reach reach(network, 500);
///     reach.visit(place, [&](const Approach& approach) { ... });
class Reach {
 public:
  Reach(const Network& network, double radius);

  /// Calls f(approach) for each edge that has a place within the radius. The source's own edge is cut at the source,
  /// and gives two calls.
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

  /// Returns the shortest distance along the lines, or infinity if that is beyond the radius.
  double distance(Place source, Place target);
  /// Counts the edges that come within the radius of an edge, including itself.
  std::size_t edges_near(std::size_t edge) {
    centre_on(edge);
    return nearby_.size() + 1;
  }

 private:
  /// These are the distances to a node from the first and from the second node of the source's edge.
  using Distances = std::array<double, 2>;
  struct Nearby {
    std::size_t id;
    double length;
    Distances start;
    Distances end;
  };

  /// Searches from the edge unless that was done last, and returns its length.
  double centre_on(std::size_t edge) {
    if (edge != edge_) search(edge);
    return network_.edges()[edge].length;
  }
  void search(std::size_t edge);

  const Network& network_;
  double radius_;
  std::size_t edge_ = SIZE_MAX;
  double around_ = kInfinity;  ///< This is the shortest distance between the two nodes of `edge_`.
  std::vector<Distances> distances_;
  std::vector<std::size_t> reached_;
  std::vector<Nearby> nearby_;
  std::vector<std::pair<double, std::size_t>> heap_;
};

/// Returns about the greatest radius, up to `limit`, at which Reach::edges_near() is no more than `most` on average. It
/// tries radii in steps of √2 from a sixteenth of the mean edge, on a sample of at most 100 edges.
double radius_holding(const Network& network, double most, double limit);

/// Returns the joins that would bring each free end to every edge that is within `gap` of it in the plane, but more
/// than twice that away along the lines. Under the rule `Ends`, it keeps only the joins to the end of a line.
std::vector<Join> near_misses(const Network& network, Junctions rule, double gap);

}  // namespace stipple
