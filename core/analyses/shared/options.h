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
inline constexpr Option kExposurePower{
    .name = "exposure_power",
    .type = Number,
    .label = "Power of the exposure",
    .help =
        "Events are expected in proportion to this power of the exposure. auto fits it, as suits crashes and traffic.",
    .fallback = "1",
    .words = "auto",
    .least = 0,
    .most = 3,
    .advanced = true};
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
inline constexpr Option kAlpha{
    .name = "alpha",
    .type = Number,
    .label = "Level of the test",
    .help = "The chance of a false alarm, as when a random pattern leaves the envelope anywhere.",
    .fallback = "0.05",
    .least = 1e-5,
    .most = 0.5,
    .advanced = true};

/// Returns the same option with another help.
constexpr Option with_help(Option option, std::string_view help) {
  option.help = help;
  return option;
}

/// Returns the same option with another default.
constexpr Option defaulting_to(Option option, std::string_view fallback) {
  option.fallback = fallback;
  return option;
}

inline constexpr bool kAdvanced = true;

/// Declares an option that is a positive length.
constexpr Option length(std::string_view name, std::string_view label, std::string_view help, bool advanced = false) {
  return {.name = name,
          .type = OptionType::Length,
          .label = label,
          .help = help,
          .least = kAboveZero,
          .advanced = advanced};
}

/// Declares a bandwidth, which is a length or one of some words.
constexpr Option bandwidth(std::string_view help, std::string_view words, std::string_view fallback = "auto") {
  Option option = defaulting_to(length("bandwidth", "Bandwidth", help), fallback);
  option.words = words;
  return option;
}

/// Returns the option for an analysis that simulates unasked.
constexpr Option simulations_for(std::string_view help, std::string_view fallback, double least = 0) {
  Option option = with_help(defaulting_to(kSimulations, fallback), help);
  option.least = least;
  return option;
}

inline constexpr Option kRounds = simulations_for("How many patterns the test simulates.", "999", 1);

}  // namespace option

/// A layer of curves or of a profile may have at most so many rows.
inline constexpr double kMostRows = 1e7;

}  // namespace stipple
