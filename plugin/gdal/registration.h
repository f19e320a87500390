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
  std::string open_options;  ///< As XML.
  std::vector<std::string> analyses;
  GDALDataset* (*open)(GDALOpenInfo*) = nullptr;
  /// The command of the analysis that the path names, or for an empty path the group of all. Null before GDAL 3.11.
  GDALAlgorithm* (*command)(const std::vector<std::string>& path) = nullptr;
};

/// Does nothing if GDAL has the driver already.
void register_driver(const DriverParts& parts);

}  // namespace stipple
