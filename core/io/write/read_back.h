#pragma once

// Many drivers overlook a failed write, drop rows that they cannot hold, or round and shift a raster. Reading the file
// back shows all that. `name` is what messages call the output, and both functions throw DataError.

#include <filesystem>
#include <span>

#include "core/io/data/table.h"

class GDALDataset;

namespace stipple {

/// Checks that the file has at least as many rows as the tables. A shapefile without geometry is only a .dbf file, and
/// gets a warning that says so.
void check_written(std::filesystem::path file, std::span<const Table> tables, const std::string& name,
                   Monitor& monitor);

/// Checks that the raster has the size of the source and its place to a hundredth of a cell. The values of one block at
/// a corner and one in the middle must agree to 0.01% of the block's greatest. A CRS that is lost gets a warning.
void check_written(const std::filesystem::path& file, GDALDataset& source, const std::string& name, Monitor& monitor);

}  // namespace stipple
