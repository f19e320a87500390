#pragma once

#include "core/models/domain.h"
#include "geometry/network/network.h"

namespace stipple {

/// A network, which must outlive it. A place has its offset as x, and its edge as y.
///
/// A member of a cluster walks its distance from the parent. At a node it takes any other edge, and at a free end it
/// turns back, which keeps the intensity the same everywhere.
class NetworkDomain : public Domain {
 public:
  explicit NetworkDomain(const Network& network);

  static Place place_of(Vec2 place) { return {static_cast<std::size_t>(place.y), place.x}; }

  double measure() const override { return ends_.back(); }
  Vec2 draw(Random& random) const override;
  bool observes(Vec2 /*place*/) const override { return true; }
  Vec2 near(Vec2 parent, Spread spread, double scale, Random& random) const override;

 private:
  const Network& network_;
  std::vector<double> ends_;  ///< Of the edges, laid end to end.
};

}  // namespace stipple
