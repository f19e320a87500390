#pragma once

#include <compare>
#include <cstdint>
#include <span>
#include <vector>

#include "geometry/network/noding.h"

namespace stipple {

/// A place is a position on a Network: an edge, and the distance along it from its first node. A node has a place on
/// each of its edges, and those places do not compare equal.
struct Place {
  std::size_t edge = 0;
  double offset = 0;

  auto operator<=>(const Place&) const = default;
};

/// A network is a set of lines as a graph. An edge is a chain of lines, or of parts of them, that runs from one
/// junction or free end to the next, or to where the exposure changes. A ring with no junction is one edge with one
/// node. What is drawn twice counts once, with the greatest of its exposures. Lengths are in the unit of the lines'
/// Track::along.
///
///     const Network network(lines, exposures, Noding::of(lines, Junctions::Vertices, tolerance), tolerance);
///     const Place place = network.place_of({line, along});
///
/// The order and direction of the edges follow from their geometry, not from how the lines were drawn. The exception is
/// a ring with no junction, whose node lies at an end of one of its lines. A network is safe to query from many
/// threads.
class Network {
 public:
  struct Edge {
    std::size_t from = 0;
    std::size_t to = 0;
    double length = 0;
    double exposure = 1;               ///< Under the null, events per unit of length are in proportion to this.
    double given = exposure;           ///< This is the exposure before it was raised to any power.
    std::vector<std::size_t> links{};  ///< These index noding().links, in order from the first node to the second.
  };
  /// An exit is an edge as seen from one of its nodes. A loop gives its node two exits.
  struct Exit {
    std::uint32_t edge;
    std::uint32_t to;  ///< This is the node at the edge's other end.
    double length;
    bool forwards;  ///< The exit leaves from the edge's first node.
  };
  struct Node {
    Vec2 at;
    std::size_t part = 0;  ///< The node lies in this connected part, as an index into part_lengths().
    double exposure = 0;   ///< A junction has the mean of its edges, and any other node has 0.
  };

  /// There must be at least one line, and one exposure for each. The noding must be that of the same lines.
  Network(std::vector<Track> lines, const std::vector<double>& exposures, Noding noding, double tolerance);

  /// Raises the exposure of each edge and junction to a power. It may be called once.
  void raise_exposures(double power);

  const std::vector<Track>& lines() const { return lines_; }
  const Noding& noding() const { return noding_; }
  const std::vector<Edge>& edges() const { return edges_; }
  const std::vector<Node>& nodes() const { return nodes_; }
  std::span<const Exit> exits(std::size_t node) const {
    return std::span(exits_).subspan(first_exit_[node], first_exit_[node + 1] - first_exit_[node]);
  }
  bool is_junction(std::size_t node) const { return exits(node).size() > 2; }
  double length() const { return length_; }
  /// Returns the length of each connected part, the longest first.
  const std::vector<double>& part_lengths() const { return part_lengths_; }
  /// Returns a rough measure of the greatest distance along the network: the width plus the height of its bounding box,
  /// or the length of its longest part if that is less.
  double extent() const { return extent_; }
  /// Distances that differ by no more are the same.
  double tolerance() const { return tolerance_; }

  /// Converts a position on a drawn line to one on the graph. A place within tolerance() of a node is put exactly on
  /// it.
  Place place_of(Stop stop) const;
  /// Returns the end of the edge that the exit leaves from.
  Place place_of(const Exit& exit) const { return {exit.edge, exit.forwards ? 0 : exit.length}; }
  /// Returns the index of the link that holds a place, which is its own twin.
  std::size_t link_at(Place place) const;
  /// Converts a position on the graph to one on a drawn line. Where lines coincide or meet, it picks one of them.
  Stop stop_at(Place place) const;
  Vec2 point_at(Place place) const;
  /// Returns the course of an edge between two offsets, in the edge's direction.
  Path between(std::size_t edge, Interval part) const;

 private:
  /// This says where a link lies on its edge.
  struct Position {
    std::size_t edge = 0;
    Interval offsets;  ///< The link starts and ends at these offsets, which fall if it runs against the edge.
  };

  void merge_chains(const std::vector<double>& exposures);
  void put_in_order();
  void connect();
  /// Returns the distance along a link's line at an offset on its edge, clamped to the link.
  double along(std::size_t link, double offset) const;

  std::vector<Track> lines_;
  Noding noding_;
  std::vector<Position> positions_;  ///< There is one for each link, but it is set only if the link is its own twin.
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
