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
  static constexpr int kBlock = 512;

  Grid grid;
  Crs crs;
  std::string unit;
  std::shared_ptr<const Field> field;
  double factor = 1;  ///< From the field's values to `unit`.
  int threads = 0;    ///< As for with_threads().
};

/// A read-only Float32 dataset. Its overviews are evaluated on their own coarse grids.
std::unique_ptr<GDALDataset> raster_dataset(const Raster& raster, const KeyValues& metadata);

}  // namespace stipple
