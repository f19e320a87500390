// The plugin that GDAL finds. Every GDAL program loads it at every start, so it links nothing but GDAL, and loads the
// driver itself only when a STIPPLE: string is opened or a command is asked for.

#include "plugin/loader/loader.h"

#include <gdal_priv.h>

#include "core/io/system.h"
#include "core/io/text/connection.h"

namespace stipple {
namespace {

/// The driver lies beside the library: in the folder above the plugin once installed, and in lib in a build. If the
/// plugin was copied away from those, the system may still find it by its name.
const DriverParts* load_driver() {
  const std::filesystem::path above = os::this_binary().parent_path().parent_path();
  std::filesystem::path file = STIPPLE_DRIVER_FILE;
  std::error_code ignored;
  for (const std::filesystem::path& folder : {above, above / "lib"}) {
    if (!file.has_parent_path() && std::filesystem::exists(folder / file, ignored)) file = folder / file;
  }
  void* entry = CPLGetSymbol(file.string().c_str(), "stipple_driver_parts");
  return entry != nullptr ? reinterpret_cast<const DriverParts* (*)()>(entry)() : nullptr;
}

const DriverParts* driver() {
  static const DriverParts* const kParts = load_driver();
  if (kParts == nullptr) {
    CPLError(CE_Failure, CPLE_AppDefined,
             "the %s plugin cannot load %s from the folder above its own; install it again", kDriverName,
             STIPPLE_DRIVER_FILE);
  }
  return kParts;
}

}  // namespace
}  // namespace stipple

/// GDAL calls it by this name.
extern "C" __attribute__((visibility("default"))) void
GDALRegister_STIPPLE() {  // NOLINT(readability-identifier-naming)
  using namespace stipple;
  DriverParts parts = described_driver();
  parts.open = [](GDALOpenInfo* info) {
    const DriverParts* loaded = Connection::matches(info->pszFilename) ? driver() : nullptr;
    return loaded != nullptr ? loaded->open(info) : nullptr;
  };
  parts.command = [](const std::vector<std::string>& path) {
    const DriverParts* loaded = driver();
    return loaded != nullptr ? loaded->command(path) : nullptr;
  };
  register_driver(parts);
}
