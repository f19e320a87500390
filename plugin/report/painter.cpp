#include "plugin/report/painter.h"

const stipple::Painter* stipple_painter() {
  using namespace stipple;
  static constexpr Painter kPainter{
      plot::format_of, [](const Figure& figure, plot::Format format) { return plot::render(figure, format); },
      html::page};
  return &kPainter;
}
