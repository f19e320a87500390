#include "core/io/write/output.h"

#include <ogrsf_frmts.h>
#include <unistd.h>

#include <fstream>
#include <iostream>

#include "core/io/gdal_errors.h"
#include "core/io/text/text.h"
#include "core/io/write/csv_writer.h"
#include "core/io/write/layer_writer.h"

namespace stipple {
namespace {

bool can(GDALDriver& driver, const char* capability) { return driver.GetMetadataItem(capability) != nullptr; }

bool writes(GDALDriver& driver, bool raster) {
  return can(driver, raster ? GDAL_DCAP_RASTER : GDAL_DCAP_VECTOR) &&
         (can(driver, GDAL_DCAP_CREATE) || (raster && can(driver, GDAL_DCAP_CREATECOPY)));
}

std::vector<std::string> extensions_of(GDALDriver& driver) {
  const char* list = driver.GetMetadataItem(GDAL_DMD_EXTENSIONS);
  return split(list != nullptr ? list : "", " ");
}

bool is_tab_separated(const std::string& path) {
  return lower(path).ends_with(".tsv") || lower(path).ends_with(".txt");
}

GDALDriver* choose_driver(const OutputRequest& request, bool raster) {
  GDALDriverManager& drivers = *GetGDALDriverManager();
  const char* kind = raster ? "raster" : "vector";
  if (request.format || request.path.empty() || is_tab_separated(request.path)) {
    GDALDriver* driver = drivers.GetDriverByName(!request.format ? "CSV" : request.format.value.c_str());
    if (driver != nullptr && writes(*driver, raster) && !extensions_of(*driver).empty()) return driver;
    if (!request.format) throw UsageError("the result is a raster; give an OUTPUT such as intensity.tif");
    throw UsageError("{} {} is not a {} file format that this GDAL writes; see {} --formats", request.format,
                     in_quotes(request.format.value), kind, raster ? "gdalinfo" : "ogrinfo");
  }
  // The longest extension that fits, from the first driver that has it.
  GDALDriver* best = nullptr;
  std::size_t longest = 0;
  for (int i = 0; i < drivers.GetDriverCount(); ++i) {
    if (!writes(*drivers.GetDriver(i), raster)) continue;
    for (const std::string& extension : extensions_of(*drivers.GetDriver(i))) {
      if (extension.size() <= longest || !lower(request.path).ends_with("." + extension)) continue;
      best = drivers.GetDriver(i);
      longest = extension.size();
    }
  }
  if (best != nullptr) return best;
  throw UsageError("the name {} shows no {} format; end it in {}, or give {}", in_quotes(request.path), kind,
                   raster ? ".tif" : ".gpkg or .csv", request.format);
}

DataError write_failure(const std::string& path, const std::string& reason) {
  return DataError("{} cannot be written ({}); the disk may be full, or this format may not hold such a result",
                   path.empty() ? "the result" : in_quotes(path), reason);
}

}  // namespace

Output::Output(OutputRequest request, bool raster) : request_(std::move(request)) {
  if (request_.path == "-" || request_.path == "/vsistdout/" || request_.path == "/dev/stdout") request_.path.clear();
  const std::string scheme = request_.path.substr(0, request_.path.find(':'));
  if (request_.path.starts_with("/vsi") ||
      (scheme.size() > 1 && scheme.size() < request_.path.size() && scheme == upper(scheme) &&
       scheme.find_first_of("/.0123456789") == std::string::npos)) {
    throw UsageError(
        "the output {} is not a local file; for databases and virtual files, give a STIPPLE: string to ogr2ogr or "
        "gdal_translate",
        in_quotes(request_.path));
  }
  driver_ = choose_driver(request_, raster);
  if (format() == "VRT")
    throw UsageError("a VRT file holds no values; make one by giving a STIPPLE: string to gdal_translate");
  if (!request_.path.empty()) {
    file_ = std::make_unique<StagedFile>(request_.path, request_.overwrite);
  } else if (format() != "CSV" || !request_.layers.options.empty()) {
    file_ = std::make_unique<StagedFile>(
        std::filesystem::temp_directory_path() / fmt::format("stipple-{}.{}", getpid(), extensions_of(*driver_)[0]),
        Setting{"", "yes"});
  }
}

bool Output::holds_several_layers() const { return can(*driver_, GDAL_DCAP_MULTIPLE_VECTOR_LAYERS); }
std::string Output::format() const { return driver_->GetDescription(); }

void Output::check(const std::vector<std::string>& inputs) const {
  if (file_) file_->check(inputs);
}

void Output::write(std::span<const Table> tables, const KeyValues& metadata, Monitor& monitor) {
  if (!file_) return write_csv(tables[0], ',', stdout, monitor);
  if (format() != "CSV" || !request_.layers.options.empty() || !request_.creation_options.empty())
    return write_with_gdal(tables, metadata, monitor);
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(file_->path().c_str(), "wb"), std::fclose);
  if (!file) throw write_failure(request_.path, std::generic_category().message(errno));
  write_csv(tables[0], is_tab_separated(request_.path) ? '\t' : ',', file.get(), monitor);
}

void Output::write_with_gdal(std::span<const Table> tables, const KeyValues& metadata, Monitor& monitor) {
  // The file is flushed once, when it is whole; SQLite need not guard each step.
  const CPLConfigOptionSetter no_sync("OGR_SQLITE_SYNCHRONOUS", "OFF", true);
  const CPLConfigOptionSetter no_journal("OGR_SQLITE_JOURNAL", "MEMORY", true);
  GdalErrors errors;
  errno = 0;
  GDALDatasetUniquePtr dataset(GDALDataset::FromHandle(
      GDALCreate(driver_, file_->path().c_str(), 0, 0, 0, GDT_Unknown, request_.creation_options.List())));
  if (!dataset) throw write_failure(request_.path, errors.failure());
  write_layers(tables, metadata, request_.layers, *dataset, monitor);
  dataset.reset();
  if (errors.failed()) throw write_failure(request_.path, errors.failure());
  if (errno == ENOSPC || errno == EFBIG || errno == EDQUOT)
    throw write_failure(request_.path, std::generic_category().message(errno));
  errors.relay(monitor);
  if (format() == "GPKG" || !can(*driver_, GDAL_DCAP_OPEN)) return;

  // Many drivers overlook a failed write, or drop rows that they cannot hold. Reading the file back shows both.
  std::filesystem::path written = file_->path();
  if (!std::filesystem::exists(written)) written.replace_extension("dbf");
  dataset.reset(GDALDataset::Open(written.c_str(), GDAL_OF_VECTOR | GDAL_OF_READONLY));
  std::size_t expected = 0;
  std::size_t found = 0;
  for (const Table& table : tables) {
    expected += table.rows();
    OGRLayer* layer = dataset ? dataset->GetLayerByName(table.name().c_str()) : nullptr;
    if (layer == nullptr && dataset && tables.size() == 1) layer = dataset->GetLayer(0);
    while (layer != nullptr && OGRFeatureUniquePtr(layer->GetNextFeature())) ++found;
  }
  if (found < expected)
    throw write_failure(request_.path, fmt::format("it holds {} of {}", found, counted(expected, "row")));
  if (written != file_->path())
    monitor.warning("the layer has no geometry, so it is written as {}", in_quotes(written.filename().string()));
}

void Output::write(const Raster& raster, const KeyValues& metadata, Monitor& monitor) {
  CPLStringList options(request_.creation_options);
  const auto unset = [&](const char* key) { return options.FetchNameValue(key) == nullptr; };
  if (format() == "GTiff" && unset("TILED") && unset("BLOCKYSIZE") && raster.grid.columns > Raster::kBlock)
    options.AddString("TILED=YES");
  if ((format() == "GTiff" || format() == "COG") && unset("BIGTIFF")) options.AddString("BIGTIFF=IF_SAFER");

  GdalErrors errors;
  const auto source = raster_dataset(raster, metadata);
  const auto report = [](double fraction, const char*, void* data) {
    auto& to = *static_cast<Monitor*>(data);
    to.show_progress("raster", fraction);
    return to.interrupted() ? FALSE : TRUE;
  };
  errno = 0;
  GDALDatasetUniquePtr copy(GDALDataset::FromHandle(
      GDALCreateCopy(driver_, file_->path().c_str(), source.get(), FALSE, options.List(), report, &monitor)));
  const bool made = copy != nullptr;
  const bool keeps_fractions =
      made && copy->GetRasterCount() > 0 && GDALDataTypeIsFloating(copy->GetRasterBand(1)->GetRasterDataType()) != 0;
  copy.reset();
  monitor.check();
  if (!made || errors.failed()) throw write_failure(request_.path, errors.failure());
  if (errno == ENOSPC || errno == EFBIG || errno == EDQUOT)
    throw write_failure(request_.path, std::generic_category().message(errno));
  if (!keeps_fractions && format() != "AAIGrid" && format() != "XYZ") {
    throw UsageError("the {} format cannot hold fractions; write a .tif", format());
  }
  errors.relay(monitor);
}

void Output::commit() {
  if (!file_) return;
  if (!request_.path.empty()) return file_->commit();
  std::cout << std::ifstream(file_->path(), std::ios::binary).rdbuf() << std::flush;
  if (!std::cout) throw write_failure("", "standard output did not take it all");
}

}  // namespace stipple
