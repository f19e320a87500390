#pragma once

#include "core/analyses/figure.h"
#include "plugin/plot/axis.h"
#include "plugin/plot/canvas.h"

namespace stipple::plot {

/// The strip below the lowest value in which a rug is drawn.
inline constexpr double kRugHeight = 9;

void draw_series(Canvas& canvas, const Series& series, const Axis& x, const Axis& y, const Axis& scale = {});

/// A sample of the series for the legend, inside the box.
void draw_key(Canvas& canvas, const Series& series, const Box& box);

/// Colours the cells on `scale`, from 0 at its low end.
void draw_image(Canvas& canvas, const Grid& grid, const std::vector<double>& values, const Axis& x, const Axis& y,
                const Axis& scale);

}  // namespace stipple::plot
