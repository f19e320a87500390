#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/estimators/field.h"
#include "core/io/crs/crs.h"
#include "core/io/text/text.h"

class GDALDataset;

namespace stipple {

/// A raster that is computed where and when it is read.
struct Raster {
  static constexpr double kNoData = -9999;
  static constexpr int kBlock = 512;  ///< It is computed in blocks of at most this many cells each way.

  Grid grid;
  Crs crs;
  std::string unit;
  std::shared_ptr<const Field> field;
  double factor = 1;  ///< The field's values are multiplied by this to be in `unit`.
  int threads = 0;    ///< A block is computed on at most this many threads, or on all cores if it is 0.

  /// The map of one period, which lasts from `start` up to but not at `end`.
  struct Frame {
    std::string start;
    std::string end;
    std::shared_ptr<const Field> field;
  };
  std::vector<Frame> frames{};  ///< If there are any, each is a band, and `field` only names the quantity.

  /// Returns the raster of one of those.
  Raster frame(std::size_t index) const { return {grid, crs, unit, frames[index].field, factor, threads}; }
};

/// Returns the raster as a read-only dataset with bands of Float32, in which a null is kNoData. Its overviews are
/// evaluated on their own coarse grids, and are not averages. The raster must have a field.
std::unique_ptr<GDALDataset> raster_dataset(const Raster& raster, const KeyValues& metadata);

}  // namespace stipple
