#pragma once

#include "plugin/plot/page.h"
#include "plugin/report/html.h"

namespace stipple {

/// All that a job needs of Cairo and Pango. Loading those takes a tenth of a small run, so the command and the driver
/// have them in a module, which is loaded when a figure or a report is asked for.
struct Painter {
  plot::Format (*format_of)(const NamedValue&);
  std::string (*figure)(const Figure&, plot::Format);
  std::string (*page)(const Result&, bool hides_events);
};

}  // namespace stipple

/// The module defines it, and so does `loader/painter.cpp`, which loads the module or throws DataError.
extern "C" const stipple::Painter* stipple_painter();
