#pragma once

#include "core/analyses/figure.h"
#include "plugin/plot/axis.h"
#include "plugin/plot/canvas.h"

namespace stipple::plot {

/// A rug is drawn in a strip of this many points below the start of the y axis.
inline constexpr double kRugHeight = 9;

/// Draws the series, which must have an x for each y. `scale` gives the colours of shaded lines, and no other kind uses
/// it.
void draw_series(Canvas& canvas, const Series& series, const Axis& x, const Axis& y, const Axis& scale = {});

/// Draws a sample of the series inside the box, for the legend.
void draw_key(Canvas& canvas, const Series& series, const Box& box);

/// Draws the cells of the grid, each in the colour of its value on `scale`. There must be a value for each cell, and a
/// null leaves its cell clear. A scale that starts below 0 has the diverging colours.
void draw_image(Canvas& canvas, const Grid& grid, const std::vector<double>& values, const Axis& x, const Axis& y,
                const Axis& scale);

}  // namespace stipple::plot
