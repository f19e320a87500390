#pragma once

// Options that several analyses share.

#include "core/inputs/input_options.h"

namespace stipple {
namespace option {

inline constexpr Option kResult{.name = "result",
                                .type = Text,
                                .label = "Layers",
                                .help = "The layers to write, separated by commas, in place of the default ones.",
                                .advanced = true};
inline constexpr Option kThreads{.name = "threads",
                                 .type = Integer,
                                 .label = "Threads",
                                 .help = "Default: GDAL_NUM_THREADS, else all cores. Results do not depend on it.",
                                 .least = 1,
                                 .most = 4096,
                                 .advanced = true};
inline constexpr Option kKernel{.name = "kernel",
                                .type = Choice,
                                .label = "Kernel",
                                .help = "The shape of the kernel.",
                                .fallback = "quartic",
                                .words = "uniform epanechnikov quartic gaussian",
                                .advanced = true};
inline constexpr Option kPer{
    .name = "per",
    .type = Choice,
    .label = "Intensity per",
    .help = "Intensities are per this length on a line, and per its square in the plane. Default: the measuring unit.",
    .words = "m km ft mi ha mm um"};
inline constexpr Option kEdge{
    .name = "edge",
    .type = Choice,
    .label = "Edge correction",
    .help = "Correct at each location, which leaves a uniform pattern flat; or at each event, which keeps the total.",
    .fallback = "location",
    .words = "location event none",
    .advanced = true};
inline constexpr Dataset kOther{
    {.name = "other",
     .type = Vector,
     .label = "Second type of points",
     .help = "A second type of points, for the cross-type function. With only its "
             "layer or filter given, it is in the input.",
     .form_help = "A second type of points. With only its filter given, it is among the first.",
     .holds = "point table",
     .advanced = true},
    "other_layer",
    "other_where"};
inline constexpr Option kScales{.name = "scales",
                                .type = Integer,
                                .label = "Number of scales",
                                .help = "How many distinct minima of the criterion to report, at most.",
                                .fallback = "1",
                                .least = 1,
                                .most = 8};
inline constexpr Option kSimulations{
    .name = "simulations",
    .type = Integer,
    .label = "Simulations",
    .help = "Simulate this many patterns for a global envelope and a p-value; 999 is a good number.",
    .least = 1,
    .most = 99'999};
inline constexpr Option kSeed{.name = "seed",
                              .type = Integer,
                              .label = "Seed",
                              .help = "One seed gives one result.",
                              .fallback = "1",
                              .least = 0,
                              .advanced = true};
inline constexpr Option kAlpha{.name = "alpha",
                               .type = Number,
                               .label = "Level of the test",
                               .help = "The chance that a random pattern leaves the envelope anywhere.",
                               .fallback = "0.05",
                               .least = 1e-5,
                               .most = 0.5,
                               .advanced = true};

/// The same option with another default.
constexpr Option defaulting_to(Option option, std::string_view fallback) {
  option.fallback = fallback;
  return option;
}

/// For an analysis that simulates unasked.
constexpr Option simulations_for(std::string_view help, std::string_view fallback, double least = 0) {
  Option option = defaulting_to(kSimulations, fallback);
  option.help = help;
  option.least = least;
  return option;
}

}  // namespace option

/// The most rows that a layer of curves or of a profile may have.
inline constexpr double kMostRows = 1e7;

}  // namespace stipple
