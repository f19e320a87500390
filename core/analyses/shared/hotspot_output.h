#pragma once

// The one layer of hotspots, and the one way to mark them on a map.

#include "core/analyses/shared/courses.h"

namespace stipple {
namespace field {

inline constexpr auto kHeld = whole("n", "The number of events in the hotspot");
inline constexpr auto kExpected =
    real("expected",
         "The number that chance would give there, or with weights their total. The first hotspots are compared with "
         "the whole place, later ones with what stronger hotspots and empty patches leave, and one that is found "
         "inside another with the core of that");
inline constexpr auto kPeak = real("peak", "Its greatest intensity, at its bandwidth");
inline constexpr auto kExcess = real("z p_value",
                                     "Its greatest excess over the ground that it stood out from, and the p-value of "
                                     "that, which allows for the whole search");
inline constexpr auto kRank = whole(
    "rank", "Its rank by `z`, but those that stand out from the whole place come first, and those with a parent last");
inline constexpr auto kRatio = real("ratio", "How many times what is expected it holds");
inline constexpr auto kTop = real("x y", "Where it stands out most");
inline constexpr auto kParent = whole("parent", "The rank of the hotspot that it lies in, if there is one");
inline constexpr auto kFoundAt = real("bandwidth", "The bandwidth at which it was found");
inline constexpr auto kTotal = real("weight", "The total weight of its events", "With weights");

}  // namespace field

/// Returns the style of a layer of hotspots.
constexpr Style ranked_as(std::string_view kind) {
  return {kind, "rank", "", "rank name transect dist_from dist_to n weight ratio expected p_value course parent x y"};
}

/// Fills an empty layer. `factor` turns an intensity into the user's unit, and add_ground() gives the newest row its
/// shape and the fields that only its kind of place has.
Table hotspot_layer(Table table, std::span<const Hotspot> hotspots, double factor, bool weighted, const Frame& frame,
                    const std::function<void(Table&, const Ground&)>& add_ground);

/// Sets `x` and `y` in all the rows of such a layer.
Table with_tops(Table table, std::span<const Hotspot> hotspots, const Frame& frame,
                const std::function<Vec2(Position)>& point_of);

/// Returns the indices of the first few hotspots that lie in no other, and of the strongest few that do.
std::vector<std::size_t> leading_hotspots(std::span<const Hotspot> hotspots, std::size_t outer, std::size_t inner);

/// Returns the indices of those that a map labels.
inline std::vector<std::size_t> labelled_hotspots(std::span<const Hotspot> hotspots) {
  return leading_hotspots(hotspots, 8, 4);
}

/// Returns three series: the outlines or halos of the hotspots that lie in no other, those of the rest, and the ranks
/// of the labelled ones.
std::vector<Series> hotspot_marks(std::span<const Hotspot> hotspots, Series::Kind kind,
                                  const std::function<std::vector<Path>(const Ground&)>& paths_of,
                                  const std::function<Vec2(Position)>& point_of);

}  // namespace stipple
