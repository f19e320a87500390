#pragma once

#include <string>
#include <vector>

#include "core/io/text/named_value.h"

class GDALDriver;

namespace stipple {

/// The driver that the format names, or else the path's extension; CSV without either. Throws UsageError.
GDALDriver* choose_driver(const std::string& path, const NamedValue& format, bool raster);

bool can(GDALDriver& driver, const char* capability);
std::vector<std::string> extensions_of(GDALDriver& driver);
bool is_tab_separated(const std::string& path);

}  // namespace stipple
