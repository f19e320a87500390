#pragma once

#include "core/analyses/figure.h"
#include "plugin/plot/canvas.h"

namespace stipple::plot {

/// Returns the range that the axes show.
Box data_range(const Panel& panel);

/// The values that the ends of the colours stand for, and whether any lie beyond them.
struct ColourScale {
  Interval range;
  bool is_cut_below = false;
  bool is_cut_above = false;

  /// `cells` are the values of the panel's image.
  static ColourScale of(const Panel& panel, const std::vector<double>& cells);
};

/// Draws the panel with its axes, legend and colour bar, all inside `room`. Returns the box of its axes.
Box draw_panel(Canvas& canvas, const Panel& panel, const Box& room);

/// Returns the height that suits a panel of this width, both in points. The height of a map follows its shape.
double natural_height(const Panel& panel, double width);

}  // namespace stipple::plot
