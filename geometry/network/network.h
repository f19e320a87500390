#pragma once

#include <compare>
#include <cstdint>
#include <span>
#include <vector>

#include "geometry/network/noding.h"

namespace stipple {

/// A distance from the first node of an edge.
struct Place {
  std::size_t edge = 0;
  double offset = 0;

  auto operator<=>(const Place&) const = default;
};

/// Lines as a graph. An edge runs from one junction or free end to the next, or to where the exposure changes.
///
///     const Network network(lines, exposures, Noding::of(lines, Junctions::Vertices, tolerance), tolerance);
///     const Place place = network.place_of({line, along});
///
/// The order and direction of the edges follow from their geometry, not from how the lines were drawn. Immutable, and
/// safe to query from many threads.
class Network {
 public:
  struct Edge {
    std::size_t from = 0;
    std::size_t to = 0;
    double length = 0;
    double exposure = 1;
    std::vector<std::size_t> links{};  ///< In its direction.
  };
  /// An edge as it leaves a node.
  struct Exit {
    std::uint32_t edge;
    std::uint32_t to;  ///< The node at its other end.
    double length;
    bool forwards;
  };
  struct Node {
    Vec2 at;
    std::size_t part = 0;  ///< From 0 for the longest.
  };

  /// There must be a line, and an exposure for each.
  Network(std::vector<Track> lines, const std::vector<double>& exposures, Noding noding, double tolerance);

  const std::vector<Track>& lines() const { return lines_; }
  const Noding& noding() const { return noding_; }
  const std::vector<Edge>& edges() const { return edges_; }
  const std::vector<Node>& nodes() const { return nodes_; }
  std::span<const Exit> exits(std::size_t node) const {
    return std::span(exits_).subspan(first_exit_[node], first_exit_[node + 1] - first_exit_[node]);
  }
  bool is_junction(std::size_t node) const { return exits(node).size() > 2; }
  double length() const { return length_; }
  /// The longest first.
  const std::vector<double>& part_lengths() const { return part_lengths_; }
  /// About the greatest distance along it.
  double extent() const { return extent_; }
  /// Distances that differ by no more are the same.
  double tolerance() const { return tolerance_; }

  Place place_of(Stop stop) const;
  Place place_of(const Exit& exit) const { return {exit.edge, exit.forwards ? 0 : exit.length}; }
  Stop stop_at(Place place) const;
  Vec2 point_at(Place place) const;
  Path between(std::size_t edge, Interval part) const;

 private:
  struct Position {
    std::size_t edge = 0;
    Interval offsets;  ///< Of the link's start and end, so falling if it runs against the edge.
  };

  void merge_chains(const std::vector<double>& exposures);
  void put_in_order();
  void connect();
  /// The distance along a link's line, at an offset on its edge.
  double along(std::size_t link, double offset) const;

  std::vector<Track> lines_;
  Noding noding_;
  std::vector<Position> positions_;  ///< Of each link that is its own twin.
  std::vector<Edge> edges_;
  std::vector<Node> nodes_;
  std::vector<Exit> exits_;
  std::vector<std::size_t> first_exit_;
  std::vector<double> part_lengths_;
  double length_ = 0;
  double extent_ = 0;
  double tolerance_;
};

}  // namespace stipple
