#pragma once

// Access to files through GDAL, so also inside archives. Whatever is read is noted in the InputLog.

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/io/crs/crs.h"
#include "core/io/text/named_value.h"
#include "geometry/base/error.h"
#include "geometry/base/monitor.h"

class GDALDataset;
class GDALRasterBand;

namespace stipple {

inline constexpr double kMostTableBytes = 2e9;

/// `extensions` are in lower case, separated by spaces.
bool has_extension(const std::string& path, std::string_view extensions);
bool exists(const std::string& path);
/// The error for a file of `dataset` that is not there.
DataError missing(const std::string& path, const NamedValue& dataset);

/// In bytes; 0 if it is not known.
double size_of(const std::string& path);
/// The most bytes that an archive or a workbook may expand to, and the error for one that holds more.
double unpacked_limit(const std::string& archive);
DataError expands_too_far(const std::string& name, double limit);

/// GDAL remembers the last gzip file by its name alone, and would read it as it was then. This makes it forget.
void forget_unpacked(const std::string& path);

enum class Content { Lines, Any };

/// Throws DataError, and does so before much is read if the file is over a limit.
std::string read_bytes(const std::string& path, Content content, const NamedValue& dataset, Monitor& monitor);

/// Null if GDAL cannot. GDAL 3.10 would leave an .aux.xml file beside a GeoPackage that it has only read.
std::unique_ptr<GDALDataset> open_read_only(const std::string& path, unsigned flags,
                                            const char* const* drivers = nullptr, const char* const* options = nullptr);

/// The dataset does not hold the kind of data that was asked for.
class NoSuchData : public DataError {
  using DataError::DataError;
};

enum class DataKind { Vector, Raster };

/// Opens it read-only. Throws DataError.
std::shared_ptr<GDALDataset> open_with_gdal(const std::string& path, DataKind kind, const NamedValue& dataset,
                                            Monitor& monitor);

/// For layers. Throws DataError.
std::unique_ptr<GDALDataset> empty_memory_dataset();

/// None for the nameless one that GDAL reads from a GeoTIFF which was written without any.
Crs crs_of(GDALDataset& raster);

/// Its bands, but for an alpha band beside others. The raster must have one.
std::vector<GDALRasterBand*> data_bands(GDALDataset& raster);
/// The first of those, with a warning if there are more. `name` is the raster's.
GDALRasterBand& first_band(GDALDataset& raster, const std::string& name, Monitor& monitor);

bool declares_nodata(GDALRasterBand& band);

/// From columns and rows to x east and y north; nothing if the raster has no georeferencing.
std::optional<std::array<double, 6>> geotransform_of(GDALDataset& raster);

}  // namespace stipple
