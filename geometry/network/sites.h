#pragma once

#include <array>
#include <optional>
#include <vector>

#include "geometry/network/network.h"

namespace stipple {

/// Parts of edges: each has the index of its edge, and its offsets on that.
using EdgeSpans = std::vector<std::pair<std::size_t, Interval>>;

/// A network cut into the sites that a road engineer ranks. Every place belongs to exactly one.
///
/// A road runs from one junction or free end to the next, through any change of exposure. A place on it within the
/// radius of a junction belongs to the nearer one. Junctions that are within the radius of each other are one site, and
/// so is a roundabout with its ring: one of at most 16 radii that turns by under 60° at each of its junctions. What is
/// left of each road is cut into equal links, as near to a usual length as can be.
class RoadSites {
 public:
  struct Junction {
    std::vector<std::size_t> nodes;
    Vec2 at{};  ///< This is the mean of the nodes.
    EdgeSpans spans{};
    std::vector<std::size_t> arms{};  ///< These edges lead away from the site.
  };
  struct RoadEnd {
    std::optional<std::size_t> junction;  ///< A free end has none.
    Place place;
    Interval away;  ///< The link lies between these distances from it.
  };
  struct Link {
    EdgeSpans spans;
    Place middle;
    double length = 0;
    std::array<RoadEnd, 2> ends;
    std::size_t part = 0;  ///< It is this one, from 0, of the `parts` of its road.
    std::size_t parts = 1;
  };
  /// This is an index of junctions() or of links().
  struct Id {
    bool is_junction;
    std::size_t index;
  };

  /// Returns the median length of the roads.
  static double usual_road(const Network& network);

  /// The link length must be positive.
  RoadSites(const Network& network, double radius, double link_length);

  const std::vector<Junction>& junctions() const { return junctions_; }
  const std::vector<Link>& links() const { return links_; }
  Id holding(Place place) const;

 private:
  using Exits = std::vector<Network::Exit>;
  struct Road {
    std::array<std::optional<std::size_t>, 2> ends;
    Interval open;  ///< This part of it is at no junction. It may have no length.
    std::size_t first_link = 0;
    std::size_t links = 0;
  };
  /// The edge's first node is at `start` on its road, which it runs along or, with a sign of −1, against.
  struct OnRoad {
    std::size_t road = 0;
    double start = 0;
    double sign = 1;
  };

  EdgeSpans spans_of(const Exits& course, Interval along) const;
  void add_links(const Network& network, const Exits& course, double length, double link_length);

  std::vector<Junction> junctions_;
  std::vector<Link> links_;
  std::vector<Road> roads_;
  std::vector<OnRoad> edges_;
};

}  // namespace stipple
