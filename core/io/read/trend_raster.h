#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "core/io/crs/frame.h"
#include "geometry/plane/window.h"

class GDALRasterBand;

namespace stipple {

class TrendRaster;

/// One band of a raster, read over a window.
struct RasterBand {
  int number = 1;           ///< Bands are counted from 1, as GDAL counts them.
  std::string description;  ///< The file gives the band this name, which may be empty.
  std::string label;        ///< Messages call the band this.
  std::shared_ptr<const TrendRaster> cells;
};

/// A trend is one band. Each band of a stack is a covariate, or holds classes.
enum class RasterUse { Trend, Covariates, Classes };

/// A band of a raster in any CRS, as a function of places in a window. Each place has the value of its cell.
///
/// A raster clipped to the window has no value in cells whose centre is outside, though part of such a cell may be
/// inside. Those cells take the mean of their neighbours, or the class of one.
class TrendRaster {
 public:
  /// Says whether a file is a raster. A short table of points is none, though GDAL may take it for a grid.
  static bool is_raster(const NamedValue& path, Monitor& monitor);
  /// Reads the first band for a trend, or every band of data for covariates, so the result is never empty. Throws
  /// DataError if the raster has no georeferencing, misses the window, or has over 50 million cells there.
  static std::vector<RasterBand> read(const NamedValue& path, RasterUse use, const Window& window, const Frame& frame,
                                      Monitor& monitor);

  /// Returns the value at a place in the frame, or null where the raster has none. The place should lie within the
  /// window's bounds. It is safe to call from many threads.
  double at(Vec2 p) const;

  /// Returns whether the value at the place is borrowed: its cell took the mean of its neighbours, or it lies up to
  /// half a cell off the raster.
  bool is_filled(Vec2 p) const;

  /// These describe the window, with negative and missing values counted as 0: the greatest value of any cell in it or
  /// on its edge, the mean value, the mean of the cubes, and the share of the area that has no positive value. The last
  /// three are estimated from a lattice of places.
  double peak() const { return peak_; }
  double mean() const { return mean_; }
  double mean_cube() const { return mean_cube_; }
  double empty_share() const { return empty_share_; }
  /// Returns about the side of a cell in the frame.
  double cell_side() const { return box_.diagonal() / norm(pixels_.back() - pixels_.front()); }

 private:
  struct Georeference;

  TrendRaster(GDALRasterBand& band, RasterUse use, const Georeference& raster, const Window& window, const Frame& frame,
              Monitor& monitor);

  void map_lattice(const Georeference& raster, const Frame& frame);

  /// Keeps to the cells that the lattice spans, and returns the column and row of the first of them.
  Vec2 crop(const Georeference& raster);

  void read_values(GDALRasterBand& band, Vec2 first, const Georeference& raster, Monitor& monitor);
  Vec2 pixel_of(Vec2 p) const;

  /// Returns the index in values_ of the cell at the place, or the size of values_ if there is no such cell.
  std::size_t cell_of(Vec2 p) const;

  /// Gives each empty cell that may have been clipped the mean of those of its eight neighbours that have a value. It
  /// does so twice, and so reaches two cells out.
  void fill_rim(bool are_classes, const std::function<bool(std::size_t)>& may_be_clipped);

  void sample(const Window& window);

  Box box_;
  std::vector<Vec2> pixels_;  ///< This holds the column and row at each node of a lattice over the box.
  double turn_ = 0;           ///< This many columns make 360 degrees. It is 0 unless the columns can wrap round.
  bool zero_stands_apart_ = false;
  std::size_t columns_ = 0;
  std::size_t rows_ = 0;
  std::vector<double> values_;
  std::vector<bool> filled_;
  double peak_ = 0;
  double mean_ = 0;
  double mean_cube_ = 0;
  double empty_share_ = 0;
};

}  // namespace stipple
