#pragma once

// Many drivers overlook a failed write, drop rows that they cannot hold, or round and shift a raster. Reading the file
// back shows all that. `name` is for messages, and both functions throw DataError.

#include <filesystem>
#include <span>

#include "core/io/data/table.h"

class GDALDataset;

namespace stipple {

void check_written(std::filesystem::path file, std::span<const Table> tables, const std::string& name,
                   Monitor& monitor);

/// Compares the place of the raster, and the values in its middle and at a corner.
void check_written(const std::filesystem::path& file, GDALDataset& source, const std::string& name, Monitor& monitor);

}  // namespace stipple
