#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "geometry/base/monitor.h"

namespace stipple {

/// Finds the values that stand for no data in a raster that does not declare them. Such a value is one that programs
/// use for that, like -9999, -32768 or -3.4e38, and it lies well apart from all the others.
class StandIns {
 public:
  /// Takes each cell as it is stored, before any scale and offset.
  void add(double value);

  /// Once all cells are added. It warns of each value that it finds; `name` is the raster's. A raster that
  /// `declares_another` keeps 255 and 999, which are often real.
  std::vector<double> find(const std::string& name, bool declares_another, Monitor& monitor) const;
  /// Whether 0 is the least of the other values, and farther from the rest than they are from each other.
  bool zero_stands_apart() const;

 private:
  /// The extremes that no program uses for no data, in rising order.
  std::vector<double> ordinary() const;

  std::map<double, std::size_t> extremes_;  ///< The few least and greatest values, with their numbers of cells.
  std::size_t cells_ = 0;
  double inner_low_ = 0;  ///< Once that is full, no value between these two belongs in it.
  double inner_high_ = 0;
};

}  // namespace stipple
