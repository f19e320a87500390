#pragma once

#include "core/estimators/kernel/kernel.h"
#include "core/options/job.h"
#include "geometry/plane/grid.h"
#include "geometry/plane/window.h"

namespace stipple::surface {

Options grid_options();

/// Refuses what is wrong whatever the data, before any is read.
void check_grid_options(const Job& job);

/// The grid that the options ask for. By default it covers the window and resolves the kernel.
Grid choose_grid(const Window& window, const Smoother& smoother, const Unit& unit, Job& job);

}  // namespace stipple::surface
