#pragma once

#include "core/analyses/figure.h"
#include "plugin/plot/canvas.h"

namespace stipple::plot {

/// Returns the height that a matrix needs with its names.
double matrix_height(const Matrix& matrix, double width);

/// Colours each cell by the logarithm of its ratio, and writes the ratio in it where there is room.
void draw_matrix(Canvas& canvas, const Matrix& matrix, const Box& room);

}  // namespace stipple::plot
