#pragma once

// The part of a verdict without simulations that can see one peak among many events, which close pairs cannot.
//
// Events are counted in squares, or in pieces of line, whose sides double from a grid's cells and which overlap by
// half. A count whose excess is z has a chance of at most exp(−z²/2), by Chernoff's bound. Each size gets an equal
// share of α, and so does each square of it, by Bonferroni's rule. Both bounds are loose, so random events fail the
// test far less often than α, and it can stand beside a test of pairs that keeps its whole α.

#include <optional>
#include <vector>

#include "core/models/domain.h"
#include "geometry/plane/grid.h"

namespace stipple {

/// The square whose count is least likely.
struct CountPeak {
  Position middle{};
  double side = 0;
  double count = 0;
  double expected = 0;
  double z = 0;
  double p_value = 1;  ///< It is a bound, and allows for all the squares.
};

class CountScan {
 public:
  struct Cell {
    double count = 0;
    double expected = 0;
  };

  /// `dispersion` is the variance of a count over its mean.
  explicit CountScan(double dispersion = 1) : dispersion_(dispersion) {}

  /// Returns a square grid about a box, with cells of about this side. Their number is a power of two, up to 512 × 512.
  static Grid grid_for(const Box& box, double side);

  /// Scans a grid of square cells, which is one row for a part of a line.
  void add(Grid grid, std::vector<Cell> cells, std::size_t part = 0);
  CountPeak peak() const;

 private:
  struct Size {
    double squares = 0;
    CountPeak peak;
  };

  double dispersion_;
  std::vector<Size> sizes_;
};

}  // namespace stipple
