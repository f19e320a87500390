#pragma once

// Access to files through GDAL, so also inside archives. Whatever is read is noted in the InputLog.

#include <memory>
#include <string>

#include "core/io/text/setting.h"
#include "geometry/base/error.h"
#include "geometry/base/monitor.h"

class GDALDataset;

namespace stipple {

/// `extensions` are in lower case, separated by spaces.
bool has_extension(const std::string& path, std::string_view extensions);
bool exists(const std::string& path);
/// The error for a file of `dataset` that is not there.
DataError missing(const std::string& path, const Setting& dataset);

/// Throws DataError.
std::string read_bytes(const std::string& path, const Setting& dataset, Monitor& monitor);

enum class DataKind { Vector, Raster };

/// Opens it read-only. Throws DataError.
std::shared_ptr<GDALDataset> open_with_gdal(const std::string& path, DataKind kind, const Setting& dataset,
                                            Monitor& monitor);

}  // namespace stipple
