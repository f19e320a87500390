#pragma once

#include "core/analyses/figure.h"
#include "plugin/plot/canvas.h"

namespace stipple::plot {

/// Draws the panel with its axes, legend and colour bar, all inside `room`.
void draw_panel(Canvas& canvas, const Panel& panel, const Box& room);

/// Returns the height that suits a panel of this width, both in points. The height of a map follows its shape.
double natural_height(const Panel& panel, double width);

}  // namespace stipple::plot
