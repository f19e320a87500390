#pragma once

#include <string>
#include <vector>

class GDALAlgorithm;
class GDALDataset;
class GDALOpenInfo;

namespace stipple {

inline constexpr const char* kDriverName = "STIPPLE";

/// All that GDAL is told of the driver. No function here lets an exception out.
struct DriverParts {
  std::string version;
  std::string open_options;  ///< This is GDAL's XML list of open options.
  std::vector<std::string> analyses;
  GDALDataset* (*open)(GDALOpenInfo*) = nullptr;

  /// This makes the command of the analysis that the path names, or for an empty path the group of all. It is not used
  /// before GDAL 3.11, and may be null there.
  GDALAlgorithm* (*command)(const std::vector<std::string>& path) = nullptr;
};

/// Registers the driver, and from GDAL 3.11 its commands. `parts.open` must be set. It does nothing if GDAL has the
/// driver already, or is another version than the one that this was built for.
void register_driver(const DriverParts& parts);

}  // namespace stipple
