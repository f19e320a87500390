#pragma once

// The door in the `gdal` command, and in Python's gdal.Run and gdal.alg. It is built for GDAL 3.11 and later.

#include <string>
#include <vector>

class GDALAlgorithm;

namespace stipple {

/// As DriverParts::command.
GDALAlgorithm* new_command(const std::vector<std::string>& path);

}  // namespace stipple
