#include "core/io/write/formats.h"

#include <gdal_priv.h>

#include "core/io/text/text.h"
#include "geometry/base/error.h"

namespace stipple {
namespace {

bool writes(GDALDriver& driver, bool raster) {
  return can(driver, raster ? GDAL_DCAP_RASTER : GDAL_DCAP_VECTOR) &&
         (can(driver, GDAL_DCAP_CREATE) || (raster && can(driver, GDAL_DCAP_CREATECOPY)));
}

}  // namespace

bool can(GDALDriver& driver, const char* capability) { return driver.GetMetadataItem(capability) != nullptr; }

std::vector<std::string> extensions_of(GDALDriver& driver) {
  const char* list = driver.GetMetadataItem(GDAL_DMD_EXTENSIONS);
  return split(list != nullptr ? list : "", " ");
}

bool is_tab_separated(const std::string& path) {
  return lower(path).ends_with(".tsv") || lower(path).ends_with(".txt");
}

GDALDriver* choose_driver(const std::string& path, const NamedValue& format, bool raster) {
  GDALDriverManager& drivers = *GetGDALDriverManager();
  const char* kind = raster ? "raster" : "vector";
  if (format || path.empty() || is_tab_separated(path)) {
    GDALDriver* driver = drivers.GetDriverByName(!format ? "CSV" : format.value.c_str());
    if (driver != nullptr && writes(*driver, raster) && !extensions_of(*driver).empty()) return driver;
    if (!format) throw UsageError("the result is a raster; give an OUTPUT such as intensity.tif");
    throw UsageError("{} {} is not a {} file format that this GDAL writes; see {} --formats", format,
                     in_quotes(format.value), kind, raster ? "gdalinfo" : "ogrinfo");
  }

  // The longest extension that fits wins, and of several drivers that have it, the first.
  GDALDriver* best = nullptr;
  std::size_t longest = 0;
  for (int i = 0; i < drivers.GetDriverCount(); ++i) {
    if (!writes(*drivers.GetDriver(i), raster)) continue;
    for (const std::string& extension : extensions_of(*drivers.GetDriver(i))) {
      if (extension.size() <= longest || !lower(path).ends_with("." + extension)) continue;
      best = drivers.GetDriver(i);
      longest = extension.size();
    }
  }
  if (best != nullptr) return best;
  throw UsageError("the name {} shows no {} format; end it in {}, or give {}", in_quotes(path), kind,
                   raster ? ".tif" : ".gpkg or .csv", format);
}

}  // namespace stipple
