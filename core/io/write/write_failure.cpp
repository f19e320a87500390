#include "core/io/write/write_failure.h"

#include <cerrno>
#include <system_error>

#include "core/io/gdal_errors.h"

namespace stipple {

bool ran_out_of_space() {
#ifdef EDQUOT
  if (errno == EDQUOT) return true;
#endif
  return errno == ENOSPC || errno == EFBIG;
}

DataError write_failure(const std::string& what, const std::string& reason) {
  const auto says = [&](const char* part) { return reason.find(part) != std::string::npos; };
  if (ran_out_of_space() || says("disk is full") || says("disk I/O error") || says("No space") ||
      says("File too large"))
    return DataError(
        "{} cannot be written, as the disk is full or the file too large for it; free some space, or write elsewhere",
        what);
  if (says("readonly database"))
    return DataError("{} is read-only, and is left as it is; allow writing to it, or write to another file", what);
  return DataError("{} cannot be written ({}); a GeoPackage holds any layer, and a .tif any raster", what,
                   without_sql(reason));
}

}  // namespace stipple
