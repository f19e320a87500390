#pragma once

// These functions reach files through GDAL, and so also inside archives. read_bytes() and open_with_gdal() note what
// they read in the InputLog.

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

/// No file larger than this is read into memory.
inline constexpr double kMostTableBytes = 2e9;

/// Returns whether the path, in any letter case, ends in a dot and one of the `extensions`. Those are in lower case,
/// and separated by spaces.
bool has_extension(const std::string& path, std::string_view extensions);

bool exists(const std::string& path);

/// Returns the error for a file of `dataset` that is not there.
DataError missing(const std::string& path, const NamedValue& dataset);

/// Returns the size of the file in bytes, or 0 if that is not known.
double size_of(const std::string& path);

/// Returns the most bytes that an archive or a workbook may expand to. That is 200 times its size, but at least 64 MB
/// and at most kMostTableBytes.
double unpacked_limit(const std::string& archive);

/// Returns the error for an archive or a workbook that holds more than its limit.
DataError expands_too_far(const std::string& name, double limit);

/// GDAL remembers the last gzip file by its name alone, and would read it as it was then. This makes it forget.
void forget_unpacked(const std::string& path);

/// What a file is expected to hold. With Lines, a line of over 64 MB is an error.
enum class Content { Lines, Any };

/// Returns the whole content of a file. Throws DataError if it is missing, unreadable or over a limit, and checks the
/// size before much is read wherever that can be known.
std::string read_bytes(const std::string& path, Content content, const NamedValue& dataset, Monitor& monitor);

/// Opens a dataset as GDALDataset::Open() does, and returns null if that fails. It keeps GDAL 3.10 from leaving an
/// .aux.xml file beside a GeoPackage that was only read.
std::unique_ptr<GDALDataset> open_read_only(const std::string& path, unsigned flags,
                                            const char* const* drivers = nullptr, const char* const* options = nullptr);

/// The dataset does not hold the kind of data that was asked for.
class NoSuchData : public DataError {
  using DataError::DataError;
};

enum class DataKind { Vector, Raster };

/// Opens a dataset read-only, or returns the lent dataset of that name. Throws NoSuchData if no driver opens it as that
/// kind, and DataError if it is missing, needs its journal restored, or is a STIPPLE: string that fails.
std::shared_ptr<GDALDataset> open_with_gdal(const std::string& path, DataKind kind, const NamedValue& dataset,
                                            Monitor& monitor);

/// Returns a new dataset in memory that can hold layers. Throws DataError if GDAL has no driver for that.
std::unique_ptr<GDALDataset> empty_memory_dataset();

/// Returns the raster's CRS. The nameless one that GDAL reads from a GeoTIFF written without any counts as none.
Crs crs_of(GDALDataset& raster);

/// Returns the raster's bands, without any alpha band after the first band.
std::vector<GDALRasterBand*> data_bands(GDALDataset& raster);

/// Returns the first band, and warns if there are more bands of data. The raster must have a band. `name` is what the
/// warning calls it.
GDALRasterBand& first_band(GDALDataset& raster, const std::string& name, Monitor& monitor);

bool declares_nodata(GDALRasterBand& band);

/// Returns GDAL's six terms that take a column and a row to x and y, in the axis order of a Crs. Returns nothing if the
/// raster has no georeferencing.
std::optional<std::array<double, 6>> geotransform_of(GDALDataset& raster);

}  // namespace stipple
