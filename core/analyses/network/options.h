#pragma once

#include "core/analyses/shared/options.h"
#include "core/inputs/networks/network_survey.h"

namespace stipple::network {

using enum OptionType;
using option::with_help;

inline constexpr option::Dataset kEvents{
    with_help(option::kEvents.path, "The events: points, or lines that cross the network."), "input_layer", "where"};
inline constexpr option::Dataset kLines{[] {
                                          Option lines = option::kNetwork.path;
                                          lines.required = true;
                                          return lines;
                                        }(),
                                        "network_layer", "network_where"};
inline constexpr option::Dataset kWindow{
    with_help(option::kSurveyed.path, "The observed area, as polygons or WKT. The network is cut to it."),
    "window_layer", "window_where"};
inline constexpr Option kExposureField = [] {
  Option field = option::kExposureField;
  field.parent = "network";
  return field;
}();
inline constexpr Option kIdField{
    .name = "id_field",
    .type = Field,
    .label = "Road field",
    .help = "A field of both the lines and the events. Each event goes to the road that it names.",
    .parent = "network",
    .advanced = true};
inline constexpr Option kSiteRadius = [] {
  Option radius = option::length("site_radius", "Radius of a junction",
                                 "An event this near to a junction, along the lines, counts as at it. Default: 20 m, "
                                 "or less where roads are short.",
                                 option::kAdvanced);
  radius.least = 0;
  return radius;
}();
inline constexpr Option kLinkLength = option::length(
    "link_length", "Length of a link",
    "Roads between junctions are cut into links of about this length. Default: the median road's, up to 500 m.",
    option::kAdvanced);
inline constexpr Option kSnap =
    with_help(option::kSnap, "Points farther than this from the network are dropped. Default: no limit.");
inline constexpr Option kBandwidth = option::bandwidth(
    "The kernel's radius, or for gaussian and heat its standard deviation. auto chooses it by least squares; "
    "likelihood gives a smoother map.",
    "auto likelihood");
/// The first choices are in the order of the Kernel enumeration.
inline constexpr Option kKernel{
    .name = "kernel",
    .type = Choice,
    .label = "Kernel",
    .help = "The shape of the kernel. heat diffuses the events, and needs no edge correction.",
    .fallback = "quartic",
    .words = "uniform epanechnikov quartic gaussian heat",
    .advanced = true};
inline constexpr Option kStep = option::length(
    "step", "Length of a piece",
    "The greatest length of a piece of the map. Default: half the kernel's standard deviation.", option::kAdvanced);
inline constexpr Option kMaxDistance = option::length("max_distance", "Greatest distance of K",
                                                      "The greatest distance of K and g. Default: an eighth of the "
                                                      "network's extent, or less where lines or events are dense.");
inline constexpr Option kSteps{.name = "steps",
                               .type = Integer,
                               .label = "Steps of K",
                               .help = "The number of distances of K and g.",
                               .fallback = "128",
                               .least = 1,
                               .most = 10'000,
                               .advanced = true};
inline constexpr option::Dataset kAt{
    {.name = "at",
     .type = Vector,
     .label = "Points to evaluate at",
     .help = "Points to evaluate at, each at its nearest place on the network. They take the place of the pieces.",
     .holds = "point table",
     .advanced = true},
    "at_layer",
    "at_where"};

}  // namespace stipple::network
