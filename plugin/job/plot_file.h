#pragma once

#include <string>
#include <vector>

#include "core/io/write/staged_file.h"
#include "plugin/plot/page.h"

namespace stipple {

/// A figure's PNG, SVG or PDF file, written aside like any other output.
class PlotFile {
 public:
  /// Throws at once if the name or the place is wrong.
  PlotFile(const std::string& path, const NamedValue& overwrite);

  void check(const std::vector<std::string>& inputs) const {
    file_.refuse_inputs(inputs);
    file_.refuse_existing();
  }
  void draw(const Figure& figure);
  void commit(Monitor& monitor) {
    const auto turn = file_.take_turn(monitor);
    file_.refuse_existing();
    file_.commit(monitor);
  }

 private:
  plot::Format format_;
  StagedFile file_;
};

}  // namespace stipple
