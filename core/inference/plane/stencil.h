#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

namespace stipple {

/// The heights of a round kernel on a square of cells. It works on grids that are stored by rows, and whose rim of
/// `radius()` cells is empty.
class Stencil {
 public:
  /// `height` takes a squared distance in cells.
  Stencil(std::size_t radius, const std::function<double(double)>& height);

  std::size_t radius() const { return radius_; }
  std::size_t size() const { return heights_.size(); }
  /// Returns the heights of the row that lies so many cells from the middle, from the middle outwards.
  const double* half_row(std::size_t apart) const { return &heights_[(radius_ + apart) * width() + radius_]; }

  /// Calls f(other, height) for each cell in the square about a cell.
  template <class F>
  void around(std::size_t cell, std::size_t columns, F f) const {
    const std::size_t first = cell - radius_ * columns - radius_;
    for (std::size_t row = 0; row < width(); ++row) {
      for (std::size_t column = 0; column < width(); ++column)
        f(first + row * columns + column, heights_[row * width() + column]);
    }
  }

  /// This takes the first cell of a row, and the row's sums.
  using TakeRow = std::function<void(std::size_t, std::span<const double>)>;
  /// Gives the kernel sums of all the cells, row by row. A cell costs as much as a few heights of `around()`.
  void smooth(std::span<const double> cells, std::size_t columns, const TakeRow& take) const;
  std::vector<double> smoothed(std::span<const double> cells, std::size_t columns) const;

 private:
  std::size_t width() const { return 2 * radius_ + 1; }

  std::size_t radius_;
  std::vector<double> heights_;
};

}  // namespace stipple
