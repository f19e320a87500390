#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/io/read/source.h"

class GDALDataset;

namespace stipple {

/// Opens a dataset with GDAL, read-only, and notes its files as inputs. Throws DataError naming the option.
std::shared_ptr<GDALDataset> open_with_gdal(const std::string& path, bool raster, const Option& option, Job& job);

/// Every layer, sheet or table that a path holds, also inside .zip and .gz; or the one shape of a WKT string.
/// `expected` is as for TableLayout.
std::vector<std::unique_ptr<Source>> open_layers(const std::string& path, const std::vector<std::string>& expected,
                                                 const Option& option, Job& job);

}  // namespace stipple
