#pragma once

#include <string>
#include <vector>

namespace stipple::plot {

/// Maps the values from `low` to `high` onto the places from `start` to `end` on the page, which may run either way.
/// `low` must be less than `high`, and positive if the axis is logarithmic.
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

  /// Returns the place of a value on the page. One far outside the range is held at 50 lengths of the axis from its
  /// start.
  double place(double value) const;

  /// Returns about `count` round values within the range, in rising order. Their step is 1, 2 or 5 times a power of
  /// ten. A logarithmic axis that spans more than a factor of 8 has those multiples themselves, or only the powers if
  /// they would be crowded.
  std::vector<Tick> ticks(double count) const;
};

}  // namespace stipple::plot
