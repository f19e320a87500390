#include "core/io/read/open_dataset.h"

#include <ogrsf_frmts.h>

#include <atomic>

#include "core/inputs/input_options.h"
#include "core/io/gdal_errors.h"
#include "core/io/read/formats/layer_source.h"
#include "core/io/read/formats/table_source.h"
#include "core/io/read/input_log.h"
#include "core/io/text/text.h"
#include "core/io/text/text_encoding.h"

namespace stipple {
namespace {

using Sources = std::vector<std::unique_ptr<Source>>;

bool has_extension(const std::string& path, std::string_view extensions) {
  const std::vector<std::string> list = split(extensions, " ");
  return std::any_of(list.begin(), list.end(),
                     [&](const std::string& one) { return lower(path).ends_with("." + one); });
}

constexpr std::string_view kTextTables = "csv tsv txt psv dat xyz";
constexpr std::string_view kSpreadsheets = "xlsx xlsm xls ods";

bool exists(const std::string& path) {
  VSIStatBufL status;
  return VSIStatExL(path.c_str(), &status, VSI_STAT_EXISTS_FLAG) == 0;
}

DataError missing(const Option& option, const std::string& path) {
  return DataError("{} {} does not exist; check the path",
                   option.required ? "the " + std::string(option.name) : option.flag(), in_quotes(path));
}

class Opener {
 public:
  Opener(const std::vector<std::string>& expected, const Option& option, Job& job)
      : expected_(expected), option_(option), job_(job) {}

  /// `path` is what GDAL is given, and `shown` what the user knows it as; its extension tells the format.
  Sources open(const std::string& path, const std::string& shown) {
    Sources sources;
    if (has_extension(shown, "zip") && !path.starts_with("/vsizip/")) return open_archive(path);
    if (has_extension(shown, "gz") && !has_extension(shown, "tar.gz"))
      return open_gzipped(path, shown.substr(0, shown.size() - 3));
    if (has_extension(shown, kTextTables)) {
      sources.push_back(open_text(path, shown));
      return sources;
    }
    const bool spreadsheet = has_extension(shown, kSpreadsheets);
    // Sheets come as plain text, to go through the same search for the header as a text table.
    std::vector<std::unique_ptr<CPLConfigOptionSetter>> settings;
    for (const std::string format : {"XLSX", "XLS", "ODS"}) {
      if (!spreadsheet) break;
      settings.push_back(
          std::make_unique<CPLConfigOptionSetter>(("OGR_" + format + "_HEADERS").c_str(), "DISABLE", false));
      settings.push_back(
          std::make_unique<CPLConfigOptionSetter>(("OGR_" + format + "_FIELD_TYPES").c_str(), "STRING", false));
    }
    const auto dataset = open_with_gdal(path, false, option_, job_);
    for (OGRLayer* layer : dataset->GetLayers()) {
      sources.push_back(spreadsheet ? open_sheet(*layer) : layer_source(dataset, *layer, job_));
    }
    return sources;
  }

  std::unique_ptr<Source> open_text(const std::string& path, const std::string& shown) {
    std::string text = decode_text(read_bytes(path), job_.args.text(option::kEncoding), in_quotes(shown), job_.monitor);
    if (trim(text).empty()) throw DataError("{} is empty; export the table again", in_quotes(shown));
    auto source = table_source(split_table(std::move(text), expected_), expected_, job_);
    source->layer = CPLGetBasename(shown.c_str());
    if (!job_.args.given(option::kInputCrs)) source->crs = crs_beside(path.starts_with("/vsigzip/") ? shown : path);
    return source;
  }

 private:
  Crs crs_beside(const std::string& path) {
    for (const char* extension : {"prj", "PRJ"}) {
      const std::string file = CPLResetExtension(path.c_str(), extension);
      const std::string text(exists(file) ? trim(read_bytes(file)) : "");
      try {
        if (!text.empty()) return Crs::parse(text, option::kInputCrs);
      } catch (const UsageError&) {
        throw DataError("{} holds no known CRS; remove it, or give {}", in_quotes(file), option::kInputCrs);
      }
    }
    return {};
  }

  std::string read_bytes(const std::string& path) {
    constexpr std::size_t kMostBytes = 2'000'000'000;
    constexpr std::size_t kChunk = 1 << 16;
    const GdalErrors errors;
    const std::unique_ptr<VSILFILE, decltype(&VSIFCloseL)> file(VSIFOpenL(path.c_str(), "rb"), VSIFCloseL);
    if (!file && !exists(path)) throw missing(option_, path);
    InputLog::note(path);
    std::string bytes;
    for (std::size_t got = kChunk; file && got == kChunk;) {
      job_.monitor.check();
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

  Sources open_gzipped(const std::string& path, const std::string& inner) {
    const CPLConfigOptionSetter no_sidecar("CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO", false);
    const std::string unpacked = path.starts_with("/vsigzip/") ? path : "/vsigzip/" + path;
    if (!exists(unpacked.substr(std::string_view("/vsigzip/").size()))) throw missing(option_, path);
    return has_extension(inner, kTextTables) ? open(unpacked, inner) : open_copy(unpacked, inner);
  }

  /// Some drivers go by the extension, or cannot open an archive inside an archive, so they get a copy in memory.
  Sources open_copy(const std::string& unpacked, const std::string& inner) {
    static std::atomic<unsigned> serial;
    const std::string copy = fmt::format("/vsimem/stipple_{}/{}", serial++, CPLGetFilename(inner.c_str()));
    const std::string bytes = read_bytes(unpacked);
    const std::unique_ptr<VSILFILE, decltype(&VSIFCloseL)> file(VSIFOpenL(copy.c_str(), "wb"), VSIFCloseL);
    const std::unique_ptr<const char, decltype(&VSIUnlink)> unlink(copy.c_str(), VSIUnlink);
    VSIFWriteL(bytes.data(), 1, bytes.size(), file.get());
    return open(copy, inner);
  }

  Sources open_archive(const std::string& path) {
    if (!exists(path)) throw missing(option_, path);
    const std::string root = "/vsizip/" + path + "/";
    const CPLStringList entries(VSIReadDirRecursive(("/vsizip/" + path).c_str()));
    Sources sources;
    for (int i = 0; i < entries.size(); ++i) {
      const std::string entry = entries[i];
      const bool data = has_extension(entry, kTextTables) || has_extension(entry, kSpreadsheets) ||
                        has_extension(entry, "shp gpkg geojson json fgb kml gml gpx tab mif gdb/");
      if (!data || entry.starts_with("__MACOSX") || *CPLGetFilename(entry.c_str()) == '.') continue;
      VSIStatBufL status;
      constexpr int kLeastBytes = 4;
      if (VSIStatL((root + entry).c_str(), &status) == 0 && status.st_size < kLeastBytes && !entry.ends_with('/'))
        continue;
      Sources found = has_extension(entry, kSpreadsheets) ? open_copy(root + entry, entry) : open(root + entry, entry);
      for (auto& source : found) {
        const auto same_name = [&](const auto& other) { return other->layer == source->layer; };
        if (std::any_of(sources.begin(), sources.end(), same_name))
          source->layer = found.size() == 1 ? entry : entry + "/" + source->layer;
        sources.push_back(std::move(source));
      }
    }
    return sources;
  }

  std::unique_ptr<Source> open_sheet(OGRLayer& layer) {
    Cells cells;
    for (const auto& feature : layer) {
      for (int i = 0; i < feature->GetFieldCount(); ++i) cells.add_cell(feature->GetFieldAsString(i));
      cells.end_row(static_cast<std::size_t>(feature->GetFID()));
    }
    auto source = table_source({std::move(cells), 0}, expected_, job_);
    source->layer = layer.GetName();
    return source;
  }

  const std::vector<std::string>& expected_;
  const Option& option_;
  Job& job_;
};

}  // namespace

std::shared_ptr<GDALDataset> open_with_gdal(const std::string& path, bool raster, const Option& option, Job& job) {
  GdalErrors errors;
  const unsigned flags = (raster ? GDAL_OF_RASTER : GDAL_OF_VECTOR) | GDAL_OF_READONLY | GDAL_OF_VERBOSE_ERROR;
  GDALDatasetUniquePtr dataset(GDALDataset::Open(path.c_str(), flags));
  job.monitor.check();
  if (!dataset && !exists(path) && path.find(':') == std::string::npos) throw missing(option, path);
  // A VRT file opens its sources only when asked about them.
  for (int i = 0; dataset && i < dataset->GetLayerCount() && std::string_view(dataset->GetDriverName()) == "OGR_VRT";
       ++i) {
    dataset->GetLayer(i)->GetLayerDefn();
    if (errors.failed()) dataset.reset();
  }
  if (!dataset)
    throw DataError("{} cannot be opened as {} data: {}", in_quotes(path), raster ? "raster" : "vector",
                    errors.failure());
  InputLog::note(path);
  const CPLStringList files(dataset->GetFileList());
  for (int i = 0; i < files.size(); ++i) InputLog::note(files[i]);
  errors.relay(job.monitor);
  return dataset;
}

Sources open_layers(const std::string& path, const std::vector<std::string>& expected, const Option& option, Job& job) {
  Opener opener(expected, option, job);
  Sources sources;
  if (looks_like_wkt(path) && !exists(path)) {
    if (!Shapes().add_wkt(path))
      throw UsageError("{} {} is not valid WKT; check its brackets and numbers", option, in_quotes(path));
    Cells cells;
    for (const std::string& row : {std::string("wkt"), path}) {
      cells.add_cell(row);
      cells.end_row(cells.rows());
    }
    sources.push_back(table_source({std::move(cells), 0}, {"wkt"}, job));
    sources[0]->name = fmt::format("the WKT of {}", option);
    return sources;
  }
  if (path == "-" || path.starts_with("/dev/") || path == "/vsistdin/") {
    sources.push_back(opener.open_text(path == "-" ? "/vsistdin/" : path, "standard input"));
  } else if (path.starts_with("CSV:")) {
    sources.push_back(opener.open_text(path.substr(4), path.substr(4)));
  } else {
    sources = opener.open(path, Connection::matches(path) ? "" : path);
  }
  for (const auto& source : sources) {
    source->name =
        sources.size() > 1 ? fmt::format("layer {} of {}", in_quotes(source->layer), in_quotes(path)) : in_quotes(path);
  }
  return sources;
}

}  // namespace stipple
