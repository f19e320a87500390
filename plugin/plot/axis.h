#pragma once

#include <string>
#include <vector>

namespace stipple::plot {

/// Maps a range of values onto a range of the page.
struct Axis {
  struct Tick {
    double value;
    std::string label;
  };

  double low = 0;
  double high = 1;
  bool logarithmic = false;
  double start = 0;
  double end = 1;

  double place(double value) const;
  /// About `count` round values.
  std::vector<Tick> ticks(double count) const;
};

}  // namespace stipple::plot
