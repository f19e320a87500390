#pragma once

#include <string>
#include <vector>

#include "core/io/text/named_value.h"

class GDALDriver;

namespace stipple {

/// Returns the driver that `format` names, or else the one for the path's extension. An empty path, .tsv and .txt mean
/// CSV. Throws UsageError if that gives no driver that writes rasters or layers, as `raster` asks.
GDALDriver* choose_driver(const std::string& path, const NamedValue& format, bool raster);

/// Returns whether the driver declares a capability, such as GDAL_DCAP_CREATE.
bool can(GDALDriver& driver, const char* capability);

std::vector<std::string> extensions_of(GDALDriver& driver);

/// Returns whether the path ends in .tsv or .txt.
bool is_tab_separated(const std::string& path);

}  // namespace stipple
