#pragma once

#include <optional>
#include <string>

#include "core/analyses/shared/options.h"
#include "core/inference/verdict.h"
#include "core/io/text/units.h"

namespace stipple {

/// Nothing without simulations. Throws UsageError if they are too few for alpha.
std::optional<Testing> testing_from(const Arguments& args, const Option& simulations = option::kSimulations);

/// A test that runs unasked, for the verdict alone; nothing if that would take over a second or two. `work` is that of
/// one simulation, in points drawn and sorted.
std::optional<Testing> quick_testing(double work, std::uint64_t seed, double alpha);

/// Throws UsageError if simulated curves of this many points would not fit in memory.
void check_curves_fit(const Testing& testing, double points, const Option& remedy);

/// "p = 0.012 from 999 simulations", or without them "z = 4.2".
std::string ground_of(const Judgement& judgement, const std::optional<Testing>& testing);

/// "There are more pairs than with random points, most clearly within 80 m", or that there is no telling them apart.
std::string describe_pairs(const Judgement& judgement, std::string_view pairs, std::string_view null, const Unit& unit);

/// In place of the verdict, where even a quick test would take too long.
void say_no_verdict(Monitor& monitor);

/// The first line of a summary. `reason` is one or more whole sentences.
void say_verdict(Verdict verdict, const std::string& reason, Monitor& monitor);

}  // namespace stipple
