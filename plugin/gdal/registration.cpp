// This is also compiled into the loader, so it may use nothing of the library.

#include "plugin/gdal/registration.h"

#include <gdal_priv.h>
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 11, 0)
#include <gdalalgorithm.h>
#endif

#include <cassert>

#include "core/io/text/connection.h"

namespace stipple {

void register_driver(const DriverParts& parts) {
  assert(parts.open != nullptr);
  if (!GDAL_CHECK_VERSION(kDriverName) || GDALGetDriverByName(kDriverName) != nullptr) return;

  auto driver = std::make_unique<GDALDriver>();
  driver->SetDescription(kDriverName);
  driver->SetMetadataItem(GDAL_DMD_LONGNAME, "Stipple point-pattern statistics");
  driver->SetMetadataItem(GDAL_DCAP_VECTOR, "YES");
  driver->SetMetadataItem(GDAL_DCAP_RASTER, "YES");
  driver->SetMetadataItem(GDAL_DCAP_MULTIPLE_VECTOR_LAYERS, "YES");
  driver->SetMetadataItem(GDAL_DMD_CONNECTION_PREFIX, std::string(Connection::kPrefix).c_str());
  driver->SetMetadataItem(GDAL_DMD_OPENOPTIONLIST, parts.open_options.c_str());
  driver->SetMetadataItem("STIPPLE_VERSION", parts.version.c_str());

  driver->pfnIdentify = [](GDALOpenInfo* info) { return Connection::matches(info->pszFilename) ? TRUE : FALSE; };
  driver->pfnOpen = parts.open;
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 11, 0)
  // The first gives `gdal driver stipple`, and the second `gdal stipple`.
  driver->pfnInstantiateAlgorithm = parts.command;
  for (const std::string& analysis : parts.analyses) driver->DeclareAlgorithm({analysis});
  GDALGlobalAlgorithmRegistry::GetSingleton().DeclareAlgorithm(
      {"stipple"}, [command = parts.command] { return std::unique_ptr<GDALAlgorithm>(command({})); });
#endif
  GetGDALDriverManager()->RegisterDriver(driver.release());
}

}  // namespace stipple
