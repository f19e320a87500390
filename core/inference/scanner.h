#pragma once

// What a place supplies to the search for hotspots.
//
// A scanner has a ladder of bandwidths. Each rung has cells, in which the standardised excess z is computed. The finest
// cells also serve as the sites: the pieces of ground of which hotspots are made, and which the search takes out.

#include <memory>
#include <optional>

#include "core/estimators/kernel/weight_sums.h"
#include "core/inference/excess.h"
#include "core/models/domain.h"

namespace stipple {

/// A part of a domain: an area of a window, or spans of its lines.
struct Ground {
  std::shared_ptr<const Window> area{};
  std::vector<std::pair<std::size_t, Interval>> spans{};  ///< Each is on the stretch or the edge that it numbers.

  /// Returns its area or its length.
  double size() const {
    double length = 0;
    for (const auto& [part, span] : spans) length += span.length();
    return area ? area->area() : length;
  }
  /// Adds a span, and joins it to the last one if that ends where it starts.
  void extend(std::size_t part, Interval span) {
    if (spans.empty() || spans.back().first != part || spans.back().second.to < span.from - span.length() / 2)
      spans.emplace_back(part, span);
    spans.back().second.to = span.to;
  }
};

/// What lies on some ground, and what the null would put there.
struct Holding {
  std::size_t events = 0;
  WeightSums weights{};
  double expected = 0;

  void add_event(double weight) {
    ++events;
    weights += WeightSums(1, {&weight, 1});
  }
  void operator+=(const Holding& other) {
    events += other.events;
    weights += other.weights;
    expected += other.expected;
  }
};

/// Ground that is denser than the null allows.
struct Hotspot {
  Ground ground{};
  Position top{};  ///< Here z is greatest on its own ground.
  double z = 0;
  double p_value = 1;
  double bandwidth = 0;  ///< It was found at this one, and `peak` is its greatest intensity at that.
  double peak = 0;
  /// What it stood out from: the null, what stronger hotspots and empty patches leave, or the core of its parent.
  enum class Against { Null, Rest, Parent } against = Against::Null;
  Holding held{};                       ///< What is expected is at the level of that.
  std::optional<std::size_t> parent{};  ///< This is the index of the hotspot that it lies in.

  double ratio() const { return held.weights.total / held.expected; }
};

/// A weight with its mean and its variance under the null, or the sums of those under a kernel and its square.
struct Tally {
  double count = 0;
  double expected = 0;
  double variance = 0;

  void add(const Tally& other, double height = 1) {
    count += height * other.count;
    expected += height * other.expected;
    variance += height * height * other.variance;
  }
  bool is_empty() const { return count == 0 && expected == 0; }
  /// Returns null where nothing is expected.
  double excess() const {
    const double per_event = expected / variance;
    return expected > 0 && variance > 0 ? standardised_excess(count * per_event, expected * per_event) : kNull;
  }
};

/// It holds the events, their null, and the cells of each rung.
class Scanner {
 public:
  using Sites = std::vector<std::size_t>;

  virtual ~Scanner() = default;

  const std::vector<double>& bandwidths() const { return bandwidths_; }
  /// Draws a pattern from the null, and returns its greatest |z|. This is called from many threads at once.
  virtual double greatest_by_chance(Random& random, Monitor& monitor) const = 0;
  /// Returns the events' own z in each cell, or null where nothing is tested.
  virtual std::vector<double> excess(std::size_t rung, Monitor& monitor) = 0;
  virtual Position position_of(std::size_t rung, std::size_t cell) const = 0;

  /// Returns what each site holds. It is called only if the test rejects, and before any of the functions below.
  virtual std::vector<Holding> lay_out_sites() = 0;
  virtual Position position_of_site(std::size_t site) const = 0;
  /// Returns the sites that touch one.
  virtual Sites neighbours(std::size_t site) const = 0;
  /// Returns the site at the middle of a cell, if there is one.
  virtual std::optional<std::size_t> site_in(std::size_t rung, std::size_t cell) const = 0;
  /// Interpolates the z of a rung's cells at a site.
  virtual double at_site(std::size_t rung, const std::vector<double>& z, std::size_t site) const = 0;
  /// Returns z in each cell, if the sites had these tallies. This is called for several rungs at once.
  virtual std::vector<double> excess_of(std::size_t rung, const std::vector<Tally>& sites) const = 0;
  /// Returns the variance of a weight over its mean, on ground that holds these events and so is `level` times as dense
  /// as the null.
  virtual double dispersion(const WeightSums& events, double level) const = 0;
  /// Gives a hotspot its ground and its peak. It comes with what its sites hold, which may be made more exact. The
  /// sites are in rising order.
  virtual void measure(const Sites& sites, std::size_t rung, Hotspot& hotspot, Monitor& monitor) = 0;

 protected:
  std::vector<double> bandwidths_;
};

}  // namespace stipple
