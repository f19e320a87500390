#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "geometry/base/monitor.h"
#include "geometry/plane/grid.h"

namespace stipple {

/// A field is a quantity with a value at each place in the plane, or null where it has none. It becomes a raster's
/// band, the image in a figure, or a column at given points. It is safe to use from many threads.
class Field {
 public:
  virtual ~Field() = default;

  /// Returns the name of the field's band or column.
  virtual std::string_view name() const = 0;
  /// Returns the values at the cells' centres, row by row. A cell's value does not depend on the grid that it is asked
  /// for in.
  virtual std::vector<double> on_grid(const Grid& grid) const = 0;
  /// Returns the value at each place, in the order given.
  virtual std::vector<double> at(std::span<const Vec2> places, Monitor& monitor) const = 0;
};

}  // namespace stipple
