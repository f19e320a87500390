#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/models/domain.h"

namespace stipple {

/// The period of each event, counted from 0.
using Periods = std::vector<std::int32_t>;

/// A disc about an event's place, and a run of periods.
struct Cylinder {
  Position centre{};
  double radius = 0;  ///< This reaches the farthest event of the disc.
  std::int32_t first = 0;
  std::int32_t last = 0;
  double expected = 0;
  double llr = 0;
  Rows disc{};    ///< These events are in the disc, at any time.
  Rows events{};  ///< These are in the cylinder.

  bool lasts_through(std::int32_t period) const { return period >= first && period <= last; }
};

/// The space-time permutation scan (Kulldorff and others 2005), exactly. Of C events, a cylinder with c ≥ 2 expects
/// e = (those in its disc) × (those in its run)/C, and if that is less it scores c ln(c/e) + (C − c) ln((C − c)/(C −
/// e)). A disc holds at most half of the events.
///
/// Each disc grows by one distance at a time. A new event raises only the runs that hold it, and only runs that start
/// and end on the disc's own events can be best, so just those are tried. For each c, the least e that has failed to
/// beat the best so far spares nearly all logarithms. It is safe to use from many threads.
class CylinderScan {
 public:
  struct Limits {
    double radius = 0;
    double tolerance = 0;  ///< Distances that differ by no more are the same.
    std::int32_t duration = 1;
    std::optional<std::int32_t> end{};  ///< If this is set, every run ends on it, and no period is later.
  };

  /// Events at one position must be neighbours in their order. Every call must be given these periods, in some order.
  /// Returns nothing if the discs would hold over a hundred million events in all.
  static std::optional<CylinderScan> of(const Domain& domain, const Positions& positions, const Periods& periods,
                                        const Limits& limits, const Monitor& monitor);

  static double llr_of(double c, double e, double all) {
    return c > e ? c * std::log(c / e) + (all - c) * std::log1p((e - c) / (all - e)) : 0;
  }

  /// Returns each period as its rank among the distinct ones, which is how the functions below take them.
  Periods ranked(Periods periods) const;
  double greatest(const Periods& ranks, const Monitor& monitor) const;
  /// Returns the strongest cylinder that holds no event that is `taken`, if there is one.
  std::optional<Cylinder> strongest(const Periods& ranks, const std::vector<bool>& taken, const Monitor& monitor) const;

 private:
  class Search;
  /// This is one of the distinct periods.
  struct Step {
    std::int32_t period;
    std::int32_t before;  ///< So many events are earlier, and `through` are no later.
    std::int32_t through;
    std::int32_t earliest;  ///< A run that holds it may reach from this rank, or up to the rank `latest`.
    std::int32_t latest;
  };
  struct Member {
    std::uint32_t event : 31;
    std::uint32_t ends_disc : 1;
    float distance;
  };

  Limits limits_;
  std::int64_t count_ = 0;
  std::vector<Step> steps_;
  Positions centres_;
  std::vector<std::vector<Member>> discs_;  ///< Each centre has its events in order of distance.
};

}  // namespace stipple
