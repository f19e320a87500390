#pragma once

// The one search for hotspots, in a window, along transects and on networks.
//
// Each place computes the standardised excess z over its cells, at each rung of a ladder of bandwidths. A simulation
// keeps only its greatest |z| over all cells and rungs, so the p-values allow for the whole search, and memory does not
// grow with the number of simulations. Connected cells whose z passes the critical value make a patch. Patches claim
// their ground in turn, first those of the preferred rungs and then the strongest, and one that meets claimed ground is
// dropped.

#include <memory>

#include "core/inference/verdict.h"
#include "core/models/domain.h"

namespace stipple {

/// A part of a domain: an area of a window, or spans of its lines.
struct Ground {
  std::shared_ptr<const Window> area{};
  std::vector<std::pair<std::size_t, Interval>> spans{};  ///< Each is on the stretch or the edge that it numbers.

  /// Returns its area or its length.
  double size() const;
};

/// Ground that is denser than the null allows.
struct Hotspot {
  Ground ground{};
  Position top{};  ///< Here z is greatest.
  double z = 0;
  double p_value = 1;
  double bandwidth = 0;  ///< It was found at this one, and `peak` is its greatest intensity at that.
  double peak = 0;
  std::size_t events = 0;
  double weight = 0;
  double expected = 0;  ///< The null puts this weight on its ground.
};

/// Connected cells of one rung, in rising order.
struct Patch {
  std::size_t rung = 0;
  std::vector<std::size_t> cells;
};

/// What a place supplies to the search. It holds the events, their null, and the cells of each rung.
class Scanner {
 public:
  struct Rung {
    double bandwidth = 0;
    bool is_preferred = false;
  };

  virtual ~Scanner() = default;

  const std::vector<Rung>& rungs() const { return rungs_; }
  /// Draws a pattern from the null, and returns its greatest |z|. This is called from many threads at once.
  virtual double greatest_by_chance(Random& random, Monitor& monitor) const = 0;
  /// Returns the events' own z in each cell, or null where nothing is tested.
  virtual std::vector<double> excess(std::size_t rung, Monitor& monitor) = 0;
  virtual Position position_of(std::size_t rung, std::size_t cell) const = 0;
  /// Returns the sets of connected cells whose z exceeds the critical value.
  virtual std::vector<std::vector<std::size_t>> patches(std::size_t rung, const std::vector<double>& z,
                                                        double critical) const = 0;
  /// The ground is empty if nothing of the patch was observed.
  virtual Ground ground_of(const Patch& patch, const std::vector<double>& z, double critical) const = 0;
  /// Fills in what the hotspot's ground holds, what is expected there, and its peak.
  virtual void measure(const Patch& patch, Hotspot& hotspot, Monitor& monitor) = 0;

 protected:
  std::vector<Rung> rungs_;
};

struct HotspotTest {
  Judgement judgement;            ///< It is "clustered" if any place is denser or emptier than chance.
  double critical = 0;            ///< A greater |z| than this is significant.
  Interval bandwidths;            ///< The search ran from the least of these to the greatest.
  std::vector<Hotspot> hotspots;  ///< The strongest comes first, and none overlap.
  /// The rung to show is a preferred one that has a hotspot, or else the one where |z| is greatest.
  std::size_t shown = 0;
  std::vector<double> z;  ///< This is the excess in the cells of that rung.
  Position extreme;       ///< Here that is farthest from zero.
};

/// The scanner must have a rung, and the test enough simulations for its level.
HotspotTest find_hotspots(Scanner& scanner, const Testing& testing, Monitor& monitor);

}  // namespace stipple
