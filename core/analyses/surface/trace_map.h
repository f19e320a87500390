#pragma once

// The intensity of mapped lines: their length per area, which geologists call P21.

#include "core/analyses/surface/choice.h"

namespace stipple::surface {

/// Returns the quartic kernel at which a disc meets enough lines for a steady value, or its match in another. That
/// number grows slowly with the lines, so that more of them give both a sharper map and a steadier one.
Smoother smoother_for(const Traces& traces, const Window& window, Kernel kernel);

/// Returns weighted points whose kernel sum is the kernel's integral along the lines, to 1e-3 of one line's own peak or
/// better. Throws DataError if that would take too many.
Pattern quadrature_of(const Traces& traces, const Smoother& smoother, const Unit& unit);

void describe(const Traces& traces, const Data& data, Report& report);

/// Returns the lines for a map, or none if they are too many to make out.
Series series_of(const Traces& traces);

}  // namespace stipple::surface
