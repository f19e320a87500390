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

struct RasterBand {
  int number = 1;
  std::string description;  ///< As the file gives it.
  std::string label;        ///< For messages.
  std::shared_ptr<const TrendRaster> cells;
};

/// A trend is one band. Each band of a stack is a covariate.
enum class RasterUse { Trend, Covariates };

/// A band of a raster in any CRS, as a function of places in a window. Each place has the value of its cell.
///
/// A raster clipped to the window has no value in cells whose centre is outside, though part of such a cell may be
/// inside. Those cells take the mean of their neighbours.
class TrendRaster {
 public:
  /// At least one band. Throws DataError.
  static std::vector<RasterBand> read(const NamedValue& path, RasterUse use, const Window& window, const Frame& frame,
                                      Monitor& monitor);

  /// Null where the raster has no value. Safe to call from many threads.
  double at(Vec2 p) const;
  bool is_filled(Vec2 p) const;
  /// Over the window: the greatest value, the mean, that of the cubes, and the share without a positive value.
  double peak() const { return peak_; }
  double mean() const { return mean_; }
  double mean_cube() const { return mean_cube_; }
  double empty_share() const { return empty_share_; }

 private:
  struct Georeference;

  TrendRaster(GDALRasterBand& band, const Georeference& raster, const Window& window, const Frame& frame,
              Monitor& monitor);

  void map_lattice(const Georeference& raster, const Frame& frame);
  /// Keeps to the cells that the lattice spans, and returns the first one's pixel.
  Vec2 crop(const Georeference& raster);
  void read_values(GDALRasterBand& band, Vec2 first, const Georeference& raster, Monitor& monitor);
  Vec2 pixel_of(Vec2 p) const;
  /// The place in values_, or its size if there is none.
  std::size_t cell_of(Vec2 p) const;
  void fill_rim(const std::function<bool(std::size_t)>& may_be_clipped);
  void sample(const Window& window);

  Box box_;
  std::vector<Vec2> pixels_;  ///< The column and row at each node of a lattice over the box.
  double turn_ = 0;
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
