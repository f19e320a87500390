#pragma once

#include <functional>

#include "core/models/random.h"
#include "geometry/network/network.h"
#include "geometry/plane/cover.h"

namespace stipple {

/// A position in any domain. In a window it has its coordinates, and part 0. On lines, `at.x` is the distance along the
/// line or edge that `part` numbers.
struct Position {
  Vec2 at;
  std::size_t part = 0;

  bool operator==(const Position&) const = default;
};

using Positions = std::vector<Position>;

/// Converts between points in the plane and positions in a window.
Positions positions_of(const std::vector<Vec2>& points);
std::vector<Vec2> points_at(const Positions& positions);

/// The shape of a cluster is normal with some standard deviation, or uniform within some radius.
enum class Spread { Normal, Uniform };

/// Where a pattern lives: in a window, along transects or on a network. Models and nulls place points through this, so
/// each of them is written once for all three.
///
/// A domain is an observed part inside a larger one that is easy to draw from. The larger part reaches a margin beyond
/// the observed one, where the parents and competitors of observed points may lie.
///
///     const WindowDomain plot(window);
///     const Positions points = scatter(100, plot, random, monitor);
///
/// The order in which a domain uses random numbers is released, since it decides the pattern that a seed gives. A
/// domain is safe to use from many threads.
class Domain {
 public:
  using PairVisitor = std::function<void(std::size_t i, std::size_t j, double distance)>;

  virtual ~Domain() = default;

  /// Returns the length or the area of the larger part.
  virtual double measure() const = 0;
  /// Draws a uniform position in the larger part.
  virtual Position draw(Random& random) const = 0;
  virtual bool observes(Position position) const = 0;
  /// Draws a member of a cluster about `parent`. `scale` is the standard deviation or the radius.
  virtual Position near(Position parent, Spread spread, double scale, Random& random) const = 0;
  /// Visits each pair i < j of positions that are at most `radius` apart, once and in no set order. On lines the
  /// distance is the shortest along them. This is the plain way to pairs; K and g have quicker loops of their own.
  virtual void for_each_pair(const Positions& positions, double radius, const PairVisitor& visit) const = 0;
  /// Does the same until `visit` returns false, and says whether it came to the end.
  template <class Visit>
  bool for_pairs_while(const Positions& positions, double reach, const Visit& visit) const {
    struct Enough : std::exception {};
    try {
      for_each_pair(positions, reach, [&](std::size_t i, std::size_t j, double distance) {
        if (!visit(i, j, distance)) throw Enough();
      });
      return true;
    } catch (const Enough&) {
      return false;
    }
  }
};

/// An area. The window must outlive it.
class WindowDomain : public Domain {
 public:
  /// A window of many thin parts takes seconds to prepare, which the monitor is told of.
  explicit WindowDomain(const Window& window, double margin = 0, Monitor* monitor = nullptr)
      : window_(window), cover_(window, margin, monitor) {}

  double measure() const override { return cover_.area(); }
  Position draw(Random& random) const override;
  bool observes(Position position) const override { return window_.encloses(position.at); }
  Position near(Position parent, Spread spread, double scale, Random& random) const override;
  void for_each_pair(const Positions& positions, double radius, const PairVisitor& visit) const override;

 private:
  const Window& window_;
  Cover cover_;
};

/// Separate lines, such as the stretches of transects. No cluster and no pair reaches from one to another.
class LineDomain : public Domain {
 public:
  struct Part {
    Interval span;
    double exposure = 1;  ///< This is the traffic or effort per unit of length. Only scatter_in_order() heeds it.
  };

  /// There must be a part.
  explicit LineDomain(std::vector<Part> parts, double margin = 0);

  double measure() const override { return lengths_.back(); }
  Position draw(Random& random) const override;
  bool observes(Position position) const override;
  Position near(Position parent, Spread spread, double scale, Random& random) const override;
  void for_each_pair(const Positions& positions, double radius, const PairVisitor& visit) const override;

  /// Calls take(position) for `count` independent positions on the observed lines, which fall in proportion to the
  /// exposure. They come in order of part and then of distance, which spares a simulation its sorting.
  template <class Take>
  void scatter_in_order(std::size_t count, Random& random, Take take) const {
    std::size_t part = 0;
    for (const double share : random.sorted_uniforms(count, exposures_.back())) {
      while (part + 1 < parts_.size() && exposures_[part + 1] <= share) ++part;
      const auto [span, exposure] = parts_[part];
      take(Position{{std::min(span.to, span.from + (share - exposures_[part]) / exposure), 0}, part});
    }
  }

 private:
  std::vector<Part> parts_;
  double margin_;
  /// These are running totals before each part and after the last: of its length with the margins, and of its exposure.
  std::vector<double> lengths_{0};
  std::vector<double> exposures_{0};
};

/// A network, whose parts are its edges. The network must outlive it.
///
/// A member of a cluster walks its distance from the parent. At a node it takes any other edge, and at a free end it
/// turns back, which keeps the intensity the same everywhere.
class NetworkDomain : public LineDomain {
 public:
  explicit NetworkDomain(const Network& network);

  static Place place_of(Position position) { return {position.part, position.at.x}; }
  static Position position_of(Place place) { return {{place.offset, 0}, place.edge}; }

  bool observes(Position /*position*/) const override { return true; }
  Position near(Position parent, Spread spread, double scale, Random& random) const override;
  void for_each_pair(const Positions& positions, double radius, const PairVisitor& visit) const override;

 private:
  const Network& network_;
};

}  // namespace stipple
