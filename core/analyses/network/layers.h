#pragma once

#include "core/analyses/shared/hotspot_output.h"
#include "core/analyses/shared/lines.h"

namespace stipple::network {

using field::real, field::whole, field::words;

inline constexpr LayerSpec kIntensity(
    "intensity", "The map: a short piece of line per step",
    {real("", "Those points, with their own fields", "With `--at`"),
     whole("line", "The feature id of the piece's line", "Without `--at`"),
     real("distance length", "The distance of its middle along that line, and its length", "Without `--at`"),
     real("intensity", "The intensity there"), field::kNullIntensity,
     whole(field::kSourceId.names, field::kSourceId.meaning, "With `--at`")},
    {"graduated", "intensity"});
inline constexpr LayerSpec kHotspots("hotspots", "The connected lines that are denser than chance, ranked",
                                     {field::kHeld, field::kExpected, real("length", "The length of its lines"),
                                      field::kPeak, field::kExcess, field::kRank, field::kFoundAt, field::kTotal,
                                      field::kRatio, field::kParent, field::kTop,
                                      words("name", "Its main streets", "With `--name-field`"), field::kCourse},
                                     ranked_as("highlight"), {.needs = &option::kSimulations});
inline constexpr LayerSpec kKFunction("kfunction", "The corrected K and g, with their envelopes",
                                      {field::kR, real("k g", "K, which is r for random events, and g"),
                                       real("lo hi g_lo g_hi",
                                            "One global envelope of K and of g. It needs `--simulations`")});
inline constexpr LayerSpec kCriterion(
    "criterion", "The cross-validation criterion at each bandwidth",
    {real("bandwidth m", "A bandwidth, and the criterion there. There are no rows if the bandwidth is given")});
inline constexpr LayerSpec kSummary(
    "summary", "One row on the events, the network and the tests",
    {field::kN, whole("n_junction", "How many of them are at junctions"), real("length", "The length of the network"),
     whole("n_nodes n_parts", "The numbers of its nodes and of its separate parts"), field::kBandwidth, field::kKernel,
     field::kUnit, field::kPer, real("p_value p_k", "The p-values of the test for hotspots, and of that of K and g"),
     field::kVerdict, field::kOthers, field::kPVerdict, field::kPower});
inline constexpr LayerSpec kLineLayer(
    "lines", "Each input line with its fields, its events and its mean intensity",
    {field::kInputs,
     whole("n",
           "The number of its events. Lines that are drawn twice each have them all, unless `--id-field` ties them to "
           "one"),
     real("intensity", "Its mean intensity. That is null for a line that is left out"), field::kQueryId},
    {"graduated", "intensity"}, kOnRequest);
inline constexpr LayerSpec kEventLayer(
    "events", "Every input event, where it fell, and why it was or was not used",
    {whole("line", "The feature id of its line. An event that is used is drawn on that"), field::kFell, field::kStatus,
     field::kWeight, whole("junction link", "The rank of the site that it counts at", "Where sites are ranked"),
     field::kInputs, field::kSourceId},
    {"points"}, kOnRequest);
inline constexpr LayerSpec kNodes(
    "nodes", "The junctions and free ends, to find flaws in the network",
    {whole("degree", "How many lines meet there. It is 2 at a change of exposure, and at the start of a ring"),
     whole("part", "Its part of the network, from 1 for the longest")},
    {"points"}, kOnRequest);

inline constexpr auto kSiteName = words("name", "Its streets. It is null without `--name-field`");
inline constexpr auto kSiteCount = whole("n", "The number of its events, whatever their weights");
inline constexpr auto kSiteEstimates = real("expected estimate excess",
                                            "The usual number at such a site, the best guess of its own mean by "
                                            "empirical Bayes, and the second less the first");
inline constexpr auto kSiteRank = whole("rank", "Its rank by `excess`. Sites that tie are in no special order");
inline constexpr auto kSitePlace = real("x y", "Its middle");
inline constexpr LayerSpec kJunctionLayer(
    "junctions", "The junctions, ranked by their excess of events",
    {kSiteName, kSiteCount, kSiteEstimates, kSiteRank, kSitePlace,
     real("exposure", "Half the sum over its arms, which is the traffic that enters it", "With an exposure")},
    {"ranked", "rank", "", "rank name n expected estimate excess"}, kOnRequest);
inline constexpr LayerSpec kLinkLayer("links", "The pieces of road between junctions, ranked in the same way",
                                      {kSiteName, kSiteCount, kSiteEstimates, kSiteRank, kSitePlace,
                                       real("length", "Its length"),
                                       real("exposure", "Its mean exposure", "With an exposure")},
                                      {"ranked", "rank", "", "rank name n expected estimate excess"}, kOnRequest);

}  // namespace stipple::network
