#pragma once

#include <optional>
#include <string>

#include "core/analyses/shared/options.h"
#include "core/inference/monte_carlo.h"

namespace stipple {

/// Nothing without --simulations. Throws UsageError if they are too few for alpha.
std::optional<Testing> testing_from(const Arguments& args);

/// Throws UsageError if simulated curves of this many points would not fit in memory.
void check_curves_fit(const Testing& testing, double points, const Option& remedy);

/// "p = 0.012 from 999 simulations, which is more than chance at the 5% level".
std::string describe_test(const Testing& testing, double p_value);

}  // namespace stipple
