#pragma once

#include "core/estimators/kernel/kernel.h"
#include "core/inference/plane/background.h"
#include "core/inference/plane/stencil.h"
#include "core/inference/scanner.h"
#include "geometry/plane/grid.h"

namespace stipple {

/// The standardised excess all over a window, at one bandwidth. Points are gathered in cells of two thirds of the
/// kernel's standard deviation, and so is what the null expects. It is safe to use from many threads.
class PlaneScan {
 public:
  PlaneScan(const Background& background, const Smoother& smoother);

  static double cells_for(const Window& window, const Smoother& smoother);

  const Smoother& smoother() const { return smoother_; }
  /// Returns a grid that is right for the cells about this one. Rows and columns that are far from every part of the
  /// window are left out, so farther off it may not be. The cells on the rim of what is left are never tested.
  Grid grid_about(std::size_t cell) const;
  std::size_t size() const { return grid_.size(); }
  Vec2 centre(std::size_t cell) const { return grid_about(cell).centre(cell); }
  std::size_t cell_of(Vec2 p) const;
  /// Returns the weight that the null puts in each cell.
  std::vector<double> masses(const Background& background) const;
  /// Interpolates values of the cells between their centres, leaving null ones out.
  double between_cells(const std::vector<double>& values, Vec2 p) const;

  /// Returns z for each cell, or null where the window is not, or nothing is expected.
  std::vector<double> z(const Pattern& points) const;
  /// Does the same if the cells had these tallies.
  std::vector<double> z(const std::vector<Tally>& cells) const;
  /// Returns the greatest |z|, or `least` if that is greater.
  double greatest(const Pattern& points, double least) const;

 private:
  /// The cells along one axis, in bands that each lie about some parts of the window.
  class Bands {
   public:
    /// Offsets are counted in cells, in rising order. `reach` is how many cells each span needs beside it.
    Bands(std::vector<Interval> spans, double reach);

    std::size_t size() const { return size_; }
    /// These say how many cells are left out before an offset, or before a cell that is kept.
    double skipped_at(double offset) const { return skipped_.size() == 1 ? skipped_[0] : skipped_among_many(offset); }
    double skipped_before(std::size_t cell) const;

   private:
    double skipped_among_many(double offset) const;

    std::vector<double> offsets_;  ///< Each band begins at one of these.
    std::vector<double> skipped_;
    std::size_t size_ = 0;
  };

  static Bands bands_of(const Window& window, const Smoother& smoother, bool across);
  /// Returns a position counted in the cells that are kept, from the north-western corner.
  Vec2 position_of(Vec2 p) const;
  /// Returns the weight of the points in each cell.
  std::vector<double> counts_of(const Pattern& points) const;

  Smoother smoother_;
  Stencil stencil_;
  Bands columns_;
  Bands rows_;
  Grid grid_;                     ///< It starts at the corner of the window's bounds, as if nothing were left out.
  std::vector<double> scale_;     ///< This turns a kernel sum into the count in effect.
  std::vector<double> expected_;  ///< This is that count's mean, or 0 where nothing is tested.
  double most_expected_ = 0;
};

}  // namespace stipple
