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

  /// Returns the values that stand for no data, once all cells are added, and warns of each. `name` is what the
  /// warnings call the raster. If the raster `declares_another` value as nodata, it keeps 255 and 999, which are often
  /// real.
  std::vector<double> find(const std::string& name, bool declares_another, Monitor& monitor) const;

  /// Returns whether 0 is the least of the ordinary values, and the gap above it is wider than the range of the rest.
  /// It is false if there are four ordinary values or fewer.
  bool zero_stands_apart() const;

 private:
  /// Returns the extremes that programs do not use for no data, in rising order.
  std::vector<double> ordinary() const;

  /// This holds the four least and the four greatest values, each with its number of cells.
  std::map<double, std::size_t> extremes_;

  std::size_t cells_ = 0;
  double inner_low_ = 0;  ///< Once extremes_ is full, no value between these two belongs in it.
  double inner_high_ = 0;
};

}  // namespace stipple
