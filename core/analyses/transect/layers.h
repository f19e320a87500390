#pragma once

#include "core/analyses/shared/hotspot_output.h"
#include "core/analyses/shared/lines.h"
#include "core/analyses/shared/panels.h"

namespace stipple::transect {

using field::real, field::whole, field::words;

inline constexpr auto kName = words("transect", "The transect's name, or its feature id");
inline constexpr auto kPooled = words("transect", "Null, as all transects are pooled, except under `--bandwidth each`");

inline constexpr LayerSpec kIntensity(
    "intensity", "The profile: a short piece of line per step",
    {kName, whole("scale", "Which minimum of the criterion, from 1"), real("bandwidth", "The bandwidth of that"),
     real("distance intensity", "The middle of this piece of line, and the intensity there"),
     real("lo hi", "The global envelope, for scale 1", field::kSimulated), field::kNullIntensity},
    {"graduated", "intensity", "scale"});
inline constexpr LayerSpec kSummary(
    "summary", "A row per transect",
    {kName, field::kN, real("length mean", "The length that was observed, and the total weight divided by it"),
     real("t0", "The criterion's best radius"), field::kBandwidth, field::kKernel, field::kUnit,
     real("p_value p_k",
          "The p-values of the test for hotspots and of that of K. They and the verdict are of all transects together"),
     real("bw_lo bw_hi", "The bandwidths that do nearly as well as the best"), field::kRepeats, field::kPer,
     field::kVerdict,
     real("spacing cv",
          "The mean gap between neighbours along the line, with no weights, and its coefficient of variation. "
          "Intervals have none"),
     real("kuiper p_kuiper",
          "Kuiper's V, of the weights if there are any; and with `transect --simulations`, its test on this transect "
          "alone"),
     field::kPVerdict, field::kPower});
inline constexpr LayerSpec kCriterion("criterion", "The estimated error of each smoothing radius",
                                      {kPooled, kCriterionField, kScaleField});
inline constexpr LayerSpec kKFunction(
    "kfunction", "The K function and its limits under randomness",
    {kPooled, real("t k excess", "The distance, K, and K \u2212 2t. K counts events, not weights"),
     real("sd_poisson", "Its standard deviation for random events"),
     real("lo hi", "The global envelope. Intervals have none", field::kSimulated),
     real("expected", "Its mean for random events")});
inline constexpr LayerSpec kHotspots(
    "hotspots", "The stretches that are denser than chance, ranked",
    {kName, real("dist_from dist_to", "Where the hotspot starts and ends"), field::kHeld, field::kPeak, field::kRank,
     field::kExpected, field::kExcess, field::kFoundAt, field::kTotal, field::kRatio, field::kParent,
     words("start end", "When it starts and ends", "Where distances are dates or times"), field::kCourse},
    ranked_as("highlight"), {.needs = &option::kSimulations});
inline constexpr LayerSpec kCorrelation("correlation", "The normalised correlation count; the figure then shows it",
                                        {real("r r_from r_to", "A bin of distance, which includes its upper end"),
                                         real("g", "Its pairs on all transects, over those of random events"),
                                         real("lo hi", "A global envelope. It needs `--simulations`")},
                                        {}, kOnRequest);
inline constexpr LayerSpec kEventLayer("events", "Every input event, and why it was or was not used",
                                       {kName, field::kFell, field::kStatus, field::kWeight, field::kInputs,
                                        field::kSourceId},
                                       {"points"}, kOnRequest);

}  // namespace stipple::transect
