#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "core/io/crs/crs.h"
#include "geometry/plane/grid.h"

class GDALDataset;

namespace stipple {

/// A raster that is computed where and when it is read.
struct Raster {
  static constexpr double kNoData = -9999;
  static constexpr int kBlock = 512;

  Grid grid;
  Crs crs;
  std::string unit;
  /// The values at the centres of any grid, null where there is none.
  std::function<std::vector<double>(const Grid&)> values;
};

/// A read-only Float32 dataset. Its overviews are evaluated on their own coarse grids.
std::unique_ptr<GDALDataset> raster_dataset(const Raster& raster, const KeyValues& metadata);

}  // namespace stipple
