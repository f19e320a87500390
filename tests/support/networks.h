#pragma once

// Networks to test on, and shortest distances along them that share no algorithm with the library.

#include <cstdint>
#include <vector>

#include "geometry/network/places.h"

namespace stipple::test {

/// Builds the network of some lines. Without exposures, each line has an exposure of 1.
Network network_from(const std::vector<Path>& lines, Junctions rule = Junctions::Vertices,
                     std::vector<double> exposures = {});

/// Returns a small town about 70 across, whose lines meet only at their ends. It has an uneven grid of bent streets, a
/// second way between two junctions, a loop, a dead end drawn in two pieces, and a ring that is joined to nothing.
std::vector<Path> town(std::uint64_t seed);

/// Returns stops on lines that are picked at random, each uniform along its line.
std::vector<Stop> random_stops(const Network& network, std::size_t count, std::uint64_t seed);

/// Returns the stops as sorted places, whose `sources` index the stops.
Places places_at(const Network& network, const std::vector<Stop>& stops, const std::vector<double>& weights = {});

/// Shortest distances along lines that meet only where their ends are equal, by Floyd and Warshall's algorithm.
class DirectDistances {
 public:
  /// A short piece of a line, for integrating by the midpoint rule.
  struct Piece {
    Stop middle;
    double length = 0;
  };

  explicit DirectDistances(const std::vector<Path>& lines);

  /// The distance is infinite if no way joins the two stops.
  double operator()(Stop a, Stop b) const;
  /// Counts the places at exactly this distance from the source. None of them may be the end of a line.
  std::size_t places_at_distance(Stop source, double distance) const;
  /// Cuts every line into equal pieces no longer than `step`.
  std::vector<Piece> mesh(double step) const;

 private:
  std::vector<double> lengths_;
  std::vector<std::vector<double>> between_;  ///< Line i starts at index 2i and ends at 2i + 1.
};

}  // namespace stipple::test
