#pragma once

#include "core/analyses/figure.h"
#include "plugin/plot/canvas.h"

namespace stipple::plot {

/// Draws the panel with its axes, legend and colour bar, all inside `room`.
void draw_panel(Canvas& canvas, const Panel& panel, const Box& room);

/// The height that suits a panel of this width. A map's follows its shape.
double natural_height(const Panel& panel, double width);

}  // namespace stipple::plot
