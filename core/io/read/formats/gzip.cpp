#include <cpl_conv.h>

#include "core/io/read/files.h"
#include "core/io/read/format.h"
#include "core/io/read/sources/layer_source.h"

namespace stipple {
namespace {

constexpr std::string_view kUnpacked = "/vsigzip/";

Sources open_gzipped(const File& file, const Opening& opening) {
  if (has_extension(file.shown, "tar.gz")) return open_gdal_layers(file, opening);
  const CPLConfigOptionSetter no_sidecar("CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO", false);
  const File inner{file.path.starts_with(kUnpacked) ? file.path : std::string(kUnpacked) + file.path,
                   file.shown.substr(0, file.shown.rfind('.'))};
  if (!exists(inner.path.substr(kUnpacked.size()))) throw missing(file.path, opening.dataset);
  const Format* format = format_of(inner.shown);
  return (format != nullptr && format->reads_archived ? open_file : open_copy)(inner, opening);
}

}  // namespace

Format gzip_format() { return {"gz", open_gzipped}; }

}  // namespace stipple
