#pragma once

// Options that several analyses share, and the code that interprets them.

#include <cstdint>
#include <optional>
#include <string>

#include "core/estimators/kernel/kernel.h"
#include "core/inputs/input_options.h"
#include "core/options/job.h"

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
    .words = "m km ft mi ha"};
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

}  // namespace option

inline Kernel kernel_of(const Job& job, const Option& option = option::kKernel) {
  return static_cast<Kernel>(job.args.choice(option));
}

/// What an intensity is counted per.
struct Density {
  double factor = 1;  ///< From per measuring unit to per this.
  std::string name;   ///< "km", "m2", "ha".

  static Density of(const Job& job, const Unit& unit, bool planar);
};

struct Testing {
  std::size_t simulations;
  std::uint64_t seed;
  double alpha;

  /// Nothing without --simulations. Throws UsageError if they are too few for alpha.
  static std::optional<Testing> of(const Job& job);

  /// Throws UsageError if the simulated curves would not fit in memory.
  void check_size(double points, const Option& remedy) const;
  /// "p = 0.012: more than chance at the 5% level".
  std::string verdict(double p_value) const;
};

/// A length option, if it has a number. One over `greatest` is an error, and one under `least` gets a warning; both
/// say what the unit is, since a slip between metres and kilometres is the likely cause.
std::optional<double> plausible_length(const Option& option, double least, double greatest, const Unit& unit, Job& job);

}  // namespace stipple
