#include "core/io/write/output.h"

#include <ogrsf_frmts.h>

#include <fstream>
#include <iostream>
#include <set>

#include "core/io/gdal_errors.h"
#include "core/io/write/csv_writer.h"
#include "core/io/write/formats.h"
#include "core/io/write/read_back.h"
#include "core/io/write/write_failure.h"

namespace stipple {
namespace {

namespace fs = std::filesystem;

bool is_local(const std::string& path) {
  const std::string scheme = path.substr(0, path.find(':'));
  return !path.starts_with("/vsi") && !(scheme.size() > 1 && scheme.size() < path.size() && scheme == upper(scheme) &&
                                        scheme.find_first_of("/.0123456789") == std::string::npos);
}

bool has_name(const std::vector<std::string>& names, const std::string& name) {
  return std::any_of(names.begin(), names.end(), [&](const std::string& one) { return lower(one) == lower(name); });
}

std::vector<std::string> names_of(const std::vector<Project::Layer>& layers) {
  std::vector<std::string> names;
  for (const Project::Layer& layer : layers) names.push_back(layer.name);
  return names;
}

DataError not_a_result(const Project::Layer& layer, const OutputRequest& request) {
  return DataError("the layer {} of {} is not a result of Stipple, and is kept; name the result with {}",
                   in_quotes(layer.name), in_quotes(request.path), request.layers.prefix);
}

}  // namespace

Output::Output(OutputRequest request, bool raster) : request_(std::move(request)) {
  std::string& path = request_.path;
  if (path == "-" || path == "/vsistdout/" || path == "/dev/stdout") path.clear();
  if (!is_local(path)) {
    throw UsageError(
        "the output {} is not a local file; for databases and virtual files, give a STIPPLE: string to ogr2ogr or "
        "gdal_translate",
        in_quotes(path));
  }
  driver_ = choose_driver(path, request_.format, raster);
  if (format() == "VRT")
    throw UsageError("a VRT file holds no values; make one by giving a STIPPLE: string to gdal_translate");
  if (request_.update && (path.empty() || !Project::can_be(format())))
    throw UsageError("{} needs an output that is a GeoPackage, an SQLite file or a file geodatabase", request_.update);
  if (!path.empty()) {
    file_ = std::make_unique<StagedFile>(path, request_.overwrite);
    if (holds_several_layers() && fs::exists(path))
      project_ = Project::of(path, format(), request_.layers.prefix.value, request_.usual_layers);
  } else if (format() != "CSV" || !request_.layers.options.empty()) {
    file_ = std::make_unique<StagedFile>(
        fs::temp_directory_path() / (unused_name("stipple-") + "." + extensions_of(*driver_)[0]), Setting{"", "yes"});
  }
}

bool Output::holds_several_layers() const { return can(*driver_, GDAL_DCAP_MULTIPLE_VECTOR_LAYERS); }
std::string Output::format() const { return driver_->GetDescription(); }
std::string Output::name() const { return request_.path.empty() ? "the result" : in_quotes(request_.path); }

bool Output::joins_project() const {
  if (!project_ || !Project::can_be(format())) return false;
  if (request_.update) return true;
  // A file that will not open may be a project all the same, which another program has locked.
  if (!project_->readable)
    return Database::is_one(request_.path) || (fs::is_directory(request_.path) && !fs::is_empty(request_.path));
  return format() != "GPKG" ||
         !std::all_of(project_->layers.begin(), project_->layers.end(), [](auto& layer) { return layer.is_result; });
}

bool Output::is_written(const Project::Layer& layer, const std::vector<std::string>& layers) const {
  return std::any_of(layers.begin(), layers.end(), [&](const std::string& one) {
    return lower(request_.layers.prefix.value + one) == lower(layer.name);
  });
}

std::vector<Project::Layer> Output::replaced_by(const std::vector<std::string>& layers) const {
  std::vector<Project::Layer> replaced = project_.value_or(Project{}).layers;
  // A run goes as a whole, so that none of its layers is left to mislead. Those of other runs may have been put there.
  std::set<std::string> runs;
  for (const Project::Layer& layer : replaced) {
    if (layer.is_result && !request_.update && (is_written(layer, layers) || !joins_project())) runs.insert(layer.run);
  }
  std::erase_if(replaced, [&](const Project::Layer& layer) {
    return !is_written(layer, layers) && !(layer.is_result && runs.contains(layer.run));
  });
  return replaced;
}

void Output::check(const Inputs& inputs, const std::vector<std::string>& layers) const {
  if (!file_) return;
  const Setting& prefix = request_.layers.prefix;
  const bool is_project = project_ && Project::can_be(format());
  if (!request_.update)
    file_->refuse_inputs(inputs.files,
                         is_project ? fmt::format(", or add the result to it with {}", request_.update) : "");
  std::vector<std::string> kept = names_of(project_.value_or(Project{}).layers);
  if (!is_project) {
    // GDAL would spoil the sheets of a workbook, or the styles of a KML file, in writing them again.
    for (const auto& [analysis, names] : request_.usual_layers)
      std::erase_if(kept, [&](const std::string& one) {
        return one.starts_with(prefix.value) && has_name(names, one.substr(prefix.value.size()));
      });
    std::erase_if(kept,
                  [&](const std::string& one) { return is_written({one}, layers) || one == prefix.value + "events"; });
    if (project_ && (project_->layers.size() > 1 || format() == "XLSX" || format() == "ODS") && !kept.empty())
      throw DataError("{} also holds {}, which would be lost; write to another file", name(), listed(kept));
    return file_->refuse_existing();
  }

  const std::vector<std::string> replaced = names_of(replaced_by(layers));
  std::erase_if(kept, [&](const std::string& one) { return has_name(replaced, one); });
  for (const std::string& layer : replaced) {
    if (has_name(inputs.layers, layer) && file_->is_among(inputs.files))
      throw DataError("the layer {} of {} is also an input; name the result with {}", in_quotes(layer), name(), prefix);
  }
  if (request_.overwrite || (request_.update && replaced.empty())) return;
  if (replaced.empty())
    throw DataError("the output {} exists; add {} or {} to put the result beside its layers, which are kept", name(),
                    request_.update, request_.overwrite);
  throw DataError("the output {} exists; {} would replace {}{}, and {} with a new {} would replace nothing", name(),
                  request_.overwrite, listed(replaced), kept.empty() ? "" : " and keep " + listed(kept),
                  request_.update, prefix);
}

std::shared_ptr<GDALDataset> Output::open_project(const std::vector<std::string>& layers, Monitor& monitor) {
  if (std::error_code error; fs::is_directory(request_.path)) {
    fs::copy(request_.path, file_->path(), fs::copy_options::recursive, error);
    if (error) throw write_failure(name(), error.message());
  } else {
    database_.emplace(request_.path).copy_to(file_->path(), monitor);
  }
  const GdalErrors errors;
  const std::array<const char*, 2> driver{driver_->GetDescription(), nullptr};
  std::shared_ptr<GDALDataset> dataset(GDALDatasetUniquePtr(GDALDataset::Open(
      file_->path().string().c_str(), GDAL_OF_VECTOR | GDAL_OF_UPDATE | GDAL_OF_VERBOSE_ERROR, driver.data())));
  if (!dataset && ran_out_of_space()) throw write_failure(name(), errors.failure());
  if (!dataset)
    throw DataError("{} cannot be opened as {}, so it is left as it is; write to another file", name(), format());
  const std::vector<Project::Layer> replaced = replaced_by(layers);
  remove_layers(*dataset, replaced, static_cast<bool>(request_.update));
  if (!replaced.empty())
    monitor.notice("in {}, {} replaced and any other layers kept", name(),
                   listed(names_of(replaced)) + (replaced.size() > 1 ? " are" : " is"));
  return dataset;
}

void Output::write(std::vector<Table> tables, const KeyValues& metadata, Monitor& monitor) {
  if (!file_) return write_csv(tables[0], ',', stdout, monitor);
  if (format() == "CSV" && request_.layers.options.empty() && request_.creation_options.empty()) {
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(VSIFOpen(file_->path().string().c_str(), "wb"),
                                                               std::fclose);
    if (!file) throw write_failure(name(), std::generic_category().message(errno));
    return write_csv(tables[0], is_tab_separated(request_.path) ? '\t' : ',', file.get(), monitor);
  }
  std::vector<std::string> layers;
  for (Table& table : tables) {
    layers.push_back(table.name());
    table.add_prefix(request_.layers.prefix.value);
    for (const Project::Layer& layer : joins_project() ? replaced_by({layers.back()}) : std::vector<Project::Layer>{}) {
      if (project_ && !project_->is_earlier(layer, table)) throw not_a_result(layer, request_);
    }
  }
  write_with_gdal(tables, layers, metadata, monitor);
}

void Output::write_with_gdal(std::span<const Table> tables, const std::vector<std::string>& layers,
                             const KeyValues& metadata, Monitor& monitor) {
  // The file is flushed once, when it is whole; SQLite need not guard each step.
  const CPLConfigOptionSetter no_sync("OGR_SQLITE_SYNCHRONOUS", "OFF", true);
  const CPLConfigOptionSetter no_journal("OGR_SQLITE_JOURNAL", "MEMORY", true);
  GdalErrors errors;
  errno = 0;
  std::shared_ptr<GDALDataset> dataset =
      joins_project()
          ? open_project(layers, monitor)
          : GDALDatasetUniquePtr(GDALDataset::FromHandle(GDALCreate(driver_, file_->path().string().c_str(), 0, 0, 0,
                                                                    GDT_Unknown, request_.creation_options.List())));
  if (!dataset) throw write_failure(name(), errors.failure());
  LayerSettings settings = request_.layers;
  settings.describes_file = !joins_project() || (!request_.update && !settings.prefix);
  write_layers(tables, metadata, settings, *dataset, monitor);
  dataset.reset();
  if (errors.failed() || ran_out_of_space()) throw write_failure(name(), errors.failure());
  errors.relay(monitor);
  if (format() != "GPKG" && can(*driver_, GDAL_DCAP_OPEN)) check_written(file_->path(), tables, name(), monitor);
}

void Output::write(const Raster& raster, const KeyValues& metadata, Monitor& monitor) {
  CPLStringList options(request_.creation_options);
  const auto unset = [&](const char* key) { return options.FetchNameValue(key) == nullptr; };
  if (format() == "GTiff" && unset("TILED") && unset("BLOCKYSIZE") && raster.grid.columns > Raster::kBlock)
    options.AddString("TILED=YES");
  if ((format() == "GTiff" || format() == "COG") && unset("BIGTIFF")) options.AddString("BIGTIFF=IF_SAFER");
  const Setting& prefix = request_.layers.prefix;
  if (format() == "GPKG" && (joins_project() || prefix) && unset("RASTER_TABLE"))
    options.SetNameValue("RASTER_TABLE", (prefix.value + kRasterLayer).c_str());

  errno = 0;
  if (joins_project()) {
    for (const Project::Layer& layer : replaced_by({kRasterLayer})) {
      if (!layer.is_result) throw not_a_result(layer, request_);
    }
    open_project({kRasterLayer}, monitor);
    options.SetNameValue("APPEND_SUBDATASET", "YES");
  }
  GdalErrors errors;
  const auto source = raster_dataset(raster, metadata);
  const auto report = [](double fraction, const char*, void* data) {
    auto& to = *static_cast<Monitor*>(data);
    to.show_progress("raster", fraction);
    return to.interrupted() ? FALSE : TRUE;
  };
  GDALDatasetUniquePtr copy(GDALDataset::FromHandle(
      GDALCreateCopy(driver_, file_->path().string().c_str(), source.get(), FALSE, options.List(), report, &monitor)));
  const bool made = copy != nullptr;
  const bool keeps_fractions =
      made && copy->GetRasterCount() > 0 && GDALDataTypeIsFloating(copy->GetRasterBand(1)->GetRasterDataType()) != 0;
  copy.reset();
  monitor.check();
  if (!made || errors.failed() || ran_out_of_space()) throw write_failure(name(), errors.failure());
  if (!keeps_fractions && format() != "AAIGrid" && format() != "XYZ")
    throw UsageError("the {} format cannot hold fractions; write a .tif", format());
  errors.relay(monitor);
  if (format() != "GTiff" && format() != "COG" && format() != "GPKG")
    check_written(file_->path(), *source, name(), monitor);
}

void Output::commit(const Monitor& monitor) {
  if (!file_) return;
  if (database_) return database_->restore_from(file_->path(), monitor);
  if (!request_.path.empty()) return file_->commit();
  errno = 0;
  std::ifstream written(file_->path(), std::ios::binary);
  std::cout << written.rdbuf() << std::flush;
  if (errno == EPIPE) throw ClosedPipe();
  if (!std::cout || written.peek() != EOF) throw write_failure(name(), "standard output did not take it all");
}

}  // namespace stipple
