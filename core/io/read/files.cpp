#include "core/io/read/files.h"

#include <ogrsf_frmts.h>

#include "core/io/gdal_errors.h"
#include "core/io/read/input_log.h"
#include "core/io/text/text.h"

namespace stipple {

bool has_extension(const std::string& path, std::string_view extensions) {
  const std::vector<std::string> list = split(extensions, " ");
  return std::any_of(list.begin(), list.end(),
                     [&](const std::string& one) { return lower(path).ends_with("." + one); });
}

bool exists(const std::string& path) {
  VSIStatBufL status;
  return VSIStatExL(path.c_str(), &status, VSI_STAT_EXISTS_FLAG) == 0;
}

DataError missing(const std::string& path, const Setting& dataset) {
  return DataError("{} {} does not exist; check the path", dataset, in_quotes(path));
}

std::string read_bytes(const std::string& path, const Setting& dataset, Monitor& monitor) {
  constexpr std::size_t kMostBytes = 2'000'000'000;
  constexpr std::size_t kChunk = 1 << 16;
  const GdalErrors errors;
  const std::unique_ptr<VSILFILE, decltype(&VSIFCloseL)> file(VSIFOpenL(path.c_str(), "rb"), VSIFCloseL);
  if (!file && !exists(path)) throw missing(path, dataset);
  InputLog::note(path);
  std::string bytes;
  for (std::size_t got = kChunk; file && got == kChunk;) {
    monitor.check();
    if (bytes.size() > kMostBytes)
      throw DataError("{} is over the limit of 2 GB for a table; convert it to a GeoPackage", in_quotes(path));
    bytes.resize(bytes.size() + kChunk);
    got = VSIFReadL(&bytes[bytes.size() - kChunk], 1, kChunk, file.get());
    bytes.resize(bytes.size() - kChunk + got);
  }
  if (!file || errors.failed()) {
    throw DataError("{} cannot be read ({}); check that it is whole and that you may read it", in_quotes(path),
                    errors.failure());
  }
  return bytes;
}

std::shared_ptr<GDALDataset> open_with_gdal(const std::string& path, DataKind kind, const Setting& dataset,
                                            Monitor& monitor) {
  GdalErrors errors;
  const bool raster = kind == DataKind::Raster;
  const unsigned flags = (raster ? GDAL_OF_RASTER : GDAL_OF_VECTOR) | GDAL_OF_READONLY | GDAL_OF_VERBOSE_ERROR;
  GDALDatasetUniquePtr opened(GDALDataset::Open(path.c_str(), flags));
  monitor.check();
  if (!opened && !exists(path) && path.find(':') == std::string::npos) throw missing(path, dataset);
  // A VRT file opens its sources only when asked about them.
  for (int i = 0; opened && i < opened->GetLayerCount() && std::string_view(opened->GetDriverName()) == "OGR_VRT"; ++i) {
    opened->GetLayer(i)->GetLayerDefn();
    if (errors.failed()) opened.reset();
  }
  if (!opened) {
    throw DataError("{} cannot be opened as {} data: {}", in_quotes(path), raster ? "raster" : "vector",
                    errors.failure());
  }
  InputLog::note(path);
  const CPLStringList files(opened->GetFileList());
  for (int i = 0; i < files.size(); ++i) InputLog::note(files[i]);
  errors.relay(monitor);
  return opened;
}

}  // namespace stipple
