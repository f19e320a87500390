#pragma once

// The one layer of hotspots, and the one way to mark them on a map.

#include "core/analyses/report.h"
#include "core/inference/hotspots.h"

namespace stipple {
namespace field {

inline constexpr auto kHeld = whole("n", "The number of events in the hotspot");
inline constexpr auto kExpected =
    real("expected", "The number that chance would give there, or with weights their total");
inline constexpr auto kPeak = real("peak", "Its greatest intensity, at its bandwidth");
inline constexpr auto kExcess =
    real("z p_value", "Its greatest excess, and the p-value of that, which allows for the whole search");
inline constexpr auto kRank = whole("rank", "Its rank by that excess");
inline constexpr auto kFoundAt = real("bandwidth", "The bandwidth at which it was found");
inline constexpr auto kTotal = real("weight", "The total weight of its events", "With weights");

}  // namespace field

/// Fills an empty layer. `factor` turns an intensity into the user's unit, and add_ground() gives the newest row its
/// shape and the fields that only its kind of place has.
Table hotspot_layer(Table table, std::span<const Hotspot> hotspots, double factor, bool weighted, const Frame& frame,
                    const std::function<void(Table&, const Ground&)>& add_ground);

/// Returns two series: the hotspots' outlines or halos, and the ranks of the first few.
std::vector<Series> hotspot_marks(std::span<const Hotspot> hotspots, Series::Kind kind,
                                  const std::function<std::vector<Path>(const Ground&)>& paths_of,
                                  const std::function<Vec2(Position)>& point_of);

}  // namespace stipple
