#include "core/io/read/files.h"

#include <gdal_pam.h>
#include <ogrsf_frmts.h>

#include <cassert>

#include "core/io/gdal_errors.h"
#include "core/io/read/input_log.h"
#include "core/io/read/lent_datasets.h"
#include "core/io/text/connection.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

constexpr double kLongestLine = 64e6;
/// Real tables pack to a fiftieth at best. Whatever unpacks to less than kSmall is harmless.
constexpr double kMostRatio = 200;
constexpr double kSmall = 64e6;
constexpr std::size_t kChunk = 1 << 16;
constexpr std::string_view kGzip = "/vsigzip/";

/// A gzip file does not state its size, so it is unpacked once without being kept.
void check_gzip(const std::string& path, const Monitor& monitor) {
  const std::string archive = path.substr(kGzip.size());
  const double limit = unpacked_limit(archive);
  const std::unique_ptr<VSILFILE, decltype(&VSIFCloseL)> file(VSIFOpenL(path.c_str(), "rb"), VSIFCloseL);
  std::string chunk(16 * kChunk, 0);
  double size = 0;
  while (file && VSIFReadL(chunk.data(), 1, chunk.size(), file.get()) == chunk.size()) {
    monitor.check();
    size += static_cast<double>(chunk.size());
    if (size > limit) throw expands_too_far(in_quotes(archive), limit);
  }
}

}  // namespace

bool has_extension(const std::string& path, std::string_view extensions) {
  const std::vector<std::string> list = split(extensions, " ");
  return std::any_of(list.begin(), list.end(),
                     [&](const std::string& one) { return lower(path).ends_with("." + one); });
}

bool exists(const std::string& path) {
  VSIStatBufL status;
  return VSIStatExL(path.c_str(), &status, VSI_STAT_EXISTS_FLAG) == 0;
}

DataError missing(const std::string& path, const NamedValue& dataset) {
  return DataError("{} {} does not exist; check the path", dataset, in_quotes(path));
}

double size_of(const std::string& path) {
  VSIStatBufL status;
  return VSIStatExL(path.c_str(), &status, VSI_STAT_SIZE_FLAG) == 0 ? static_cast<double>(status.st_size) : 0;
}

double unpacked_limit(const std::string& archive) {
  return std::clamp(kMostRatio * size_of(archive), kSmall, kMostTableBytes);
}

DataError expands_too_far(const std::string& name, double limit) {
  return DataError(
      "{} expands to over {:.0f} MB, the limit for a packed file of its size; {}", name, limit / 1e6,
      limit < kMostTableBytes ? "if that is right, unpack it or save it as CSV" : "convert it to a GeoPackage");
}

void forget_unpacked(const std::string& path) {
  if (lower(path).find("gz") == std::string::npos && !has_extension(path, "vrt")) return;
  // It remembers only one, so another takes its place.
  static std::atomic<unsigned> serial;
  const std::string other = fmt::format("/vsimem/stipple_{}.gz", serial++);
  const GdalErrors quiet;
  for (const char* mode : {"wb", "rb"}) {
    if (VSILFILE* file = VSIFOpenL((std::string(kGzip) + other).c_str(), mode)) VSIFCloseL(file);
  }
  VSIUnlink(other.c_str());
}

std::string read_bytes(const std::string& path, Content content, const NamedValue& dataset, Monitor& monitor) {
  constexpr std::size_t kTrustedChunks = 256;
  const GdalErrors errors;
  const std::unique_ptr<VSILFILE, decltype(&VSIFCloseL)> file(VSIFOpenL(path.c_str(), "rb"), VSIFCloseL);
  if (!file && !exists(path)) throw missing(path, dataset);
  InputLog::note(path);

  const auto check_size = [&](double size) {
    if (size > kMostTableBytes)
      throw DataError("{} is over the limit of 2 GB for a table; convert it to a GeoPackage", in_quotes(path));
  };
  const bool gzipped = path.starts_with(kGzip);
  if (!gzipped && !path.starts_with("/vsistdin") && !path.starts_with("/dev/")) check_size(size_of(path));

  std::string bytes;
  std::size_t line_start = 0;
  for (std::size_t got = kChunk; file && got == kChunk;) {
    const std::size_t before = bytes.size();
    if (gzipped && before == kTrustedChunks * kChunk) check_gzip(path, monitor);
    bytes.resize(before + kChunk);
    got = VSIFReadL(&bytes[before], 1, kChunk, file.get());
    bytes.resize(before + got);
    monitor.check();
    check_size(static_cast<double>(bytes.size()));
    if (const std::size_t end = std::string_view(bytes).substr(before).find_last_of("\r\n"); end < got)
      line_start = before + end;
    if (content == Content::Lines && static_cast<double>(bytes.size() - line_start) > kLongestLine) {
      throw DataError("{} has a line over the limit of {:.0f} MB; check that it is a text table with line breaks",
                      in_quotes(path), kLongestLine / 1e6);
    }
  }

  if (!file || errors.failed()) {
    throw DataError("{} cannot be read ({}); check that it is whole and that you may read it", in_quotes(path),
                    errors.failure());
  }
  return bytes;
}

std::unique_ptr<GDALDataset> open_read_only(const std::string& path, unsigned flags, const char* const* drivers,
                                            const char* const* options) {
  std::unique_ptr<GDALDataset> dataset(GDALDataset::Open(path.c_str(), flags, drivers, options));
  if (auto* with_sidecar = dynamic_cast<GDALPamDataset*>(dataset.get()))
    with_sidecar->SetPamFlags(with_sidecar->GetPamFlags() | GPF_NOSAVE);
  return dataset;
}

std::shared_ptr<GDALDataset> open_with_gdal(const std::string& path, DataKind kind, const NamedValue& dataset,
                                            Monitor& monitor) {
  if (auto lent = LentDatasets::open(path, kind)) return lent;

  GdalErrors errors;
  const bool raster = kind == DataKind::Raster;
  const unsigned flags = (raster ? GDAL_OF_RASTER : GDAL_OF_VECTOR) | GDAL_OF_VERBOSE_ERROR;
  if (raster) forget_unpacked(path);
  std::shared_ptr<GDALDataset> opened = open_read_only(path, flags);
  monitor.check();

  if (!opened && errors.failure().find("readonly database") != std::string::npos && exists(path + "-journal")) {
    throw DataError(
        "a program was stopped while it changed {}; open the file once for editing, as QGIS and ogrinfo do, which "
        "restores it from its journal",
        in_quotes(path));
  }
  if (!opened && !exists(path) && path.find(':') == std::string::npos) throw missing(path, dataset);

  // A VRT file opens its sources only when asked about them.
  for (int i = 0; opened && i < opened->GetLayerCount() && std::string_view(opened->GetDriverName()) == "OGR_VRT";
       ++i) {
    opened->GetLayer(i)->GetLayerDefn();
    if (errors.failed()) opened.reset();
  }

  if (!opened && Connection::matches(path)) {
    // The cause comes first, and once, however deep it lies.
    constexpr std::string_view kWhere = " (in a STIPPLE: string)";
    throw DataError("{}{}", errors.failure(), errors.failure().ends_with(kWhere) ? "" : kWhere);
  }
  if (!opened) {
    throw NoSuchData("{} cannot be opened as {} data: {}", in_quotes(path), raster ? "raster" : "vector",
                     errors.failure());
  }

  InputLog::note(path);
  if (const char* table = raster ? opened->GetMetadataItem("IDENTIFIER") : nullptr) InputLog::note_layer(table);
  const CPLStringList files(opened->GetFileList());
  for (int i = 0; i < files.size(); ++i) InputLog::note(files[i]);
  errors.relay(monitor);
  return opened;
}

std::unique_ptr<GDALDataset> empty_memory_dataset() {
  // From GDAL 3.11 the vector driver Memory is part of MEM.
  GDALDriver* driver =
      GetGDALDriverManager()->GetDriverByName(GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 11, 0) ? "MEM" : "Memory");
  std::unique_ptr<GDALDataset> dataset(driver != nullptr ? driver->Create("", 0, 0, 0, GDT_Unknown, nullptr) : nullptr);
  if (!dataset) throw DataError("this GDAL has no in-memory vector driver; register its drivers first");
  return dataset;
}

Crs crs_of(GDALDataset& raster) {
  const Crs crs(raster.GetSpatialRef());
  return crs && crs.get()->IsLocal() != 0 && crs.name() == "unnamed" ? Crs() : crs;
}

std::vector<GDALRasterBand*> data_bands(GDALDataset& raster) {
  std::vector<GDALRasterBand*> bands;
  for (GDALRasterBand* band : raster.GetBands()) {
    if (bands.empty() || band->GetColorInterpretation() != GCI_AlphaBand) bands.push_back(band);
  }
  return bands;
}

GDALRasterBand& first_band(GDALDataset& raster, const std::string& name, Monitor& monitor) {
  assert(raster.GetRasterCount() > 0);
  const std::vector<GDALRasterBand*> bands = data_bands(raster);
  if (bands.size() > 1) {
    monitor.warning("{} has {} bands, and only the first is used; for the second, give it as vrt://FILE?bands=2", name,
                    bands.size());
  }
  return *bands[0];
}

bool declares_nodata(GDALRasterBand& band) { return (band.GetMaskFlags() & GMF_NODATA) != 0; }

std::optional<std::array<double, 6>> geotransform_of(GDALDataset& raster) {
  std::array<double, 6> terms{};
  if (GDALGetGeoTransform(&raster, terms.data()) != CE_None) return std::nullopt;
  const AxisOrder order(raster.GetSpatialRef());
  for (std::size_t i = 0; i < 3; ++i) {
    const Vec2 term = order.usual({terms[i], terms[i + 3]});
    terms[i] = term.x;
    terms[i + 3] = term.y;
  }
  return terms;
}

}  // namespace stipple
