#pragma once

#include <memory>
#include <optional>

#include "core/inference/plane/rounding.h"
#include "geometry/network/network.h"

namespace stipple {

/// How events whose coordinates were rounded to a grid come to lie on a network. Each goes from its node of the grid to
/// the nearest line. If far more of them than by chance have a junction in their cell, those go to that junction.
///
/// It is safe to use from many threads. Every call must be given the network that it was made for.
class NetworkRounding {
 public:
  /// Returns nothing if the points lie on no grid, or on one that neither is coarse nor hides events at junctions.
  /// `feet` are their nearest places. With `keeps_line` events name their lines, so that rounding takes none to
  /// another.
  static std::optional<NetworkRounding> of(const Network& network, const std::vector<Vec2>& points,
                                           const std::vector<Place>& feet, const std::optional<Reprojection>& written,
                                           bool keeps_line);

  /// Returns the longer side of the grid's cells if that is_coarse() for the events, and else 0.
  double coarse_step() const { return coarse_step_; }
  /// Returns the share of the events that go to junctions which were there before they were rounded, or 0 if none go.
  double heaped() const { return heaped_; }

  /// Returns the junction that an event with this point and this foot goes to, or else the foot.
  Place settled(const Network& network, Vec2 point, Place foot) const;
  /// Returns where an event at a place would be recorded, or nothing if that is beyond a free end.
  std::optional<Place> recorded(const Network& network, Place place) const;

 private:
  NetworkRounding(const Network& network, const Rounding& grid, bool keeps_line);

  std::optional<std::size_t> junction_near(const Network& network, Vec2 point, Place foot) const;
  Place foot_of(const Network& network, Vec2 point, Stop origin) const;

  Rounding grid_;
  std::shared_ptr<const LineSegments> segments_;
  bool keeps_line_;
  double coarse_step_ = 0;
  double heaped_ = 0;
};

}  // namespace stipple
