#include "core/io/write/output.h"

#include <ogrsf_frmts.h>

#include <fstream>
#include <iostream>

#include "core/io/gdal_errors.h"
#include "core/io/write/csv_writer.h"
#include "core/io/write/database.h"
#include "core/io/write/draft.h"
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

DataError unopenable(const OutputRequest& request, const std::string& format) {
  return DataError("{} cannot be opened as {}, so it is left as it is; write to another file", request.name(), format);
}

/// GDAL would load SpatiaLite each time that it opens a GeoPackage, and look up the CRS of every tiling scheme to check
/// options that nobody gave. Writing needs neither, and together they take a fifth of a small run.
struct Thrift {
  Thrift(const OutputRequest& request, const std::string& format) {
    if (format == "GPKG") no_spatialite.emplace("SPATIALITE_LOAD", "NO", true);
    if (request.creation_options.empty()) no_checks.emplace("GDAL_VALIDATE_CREATION_OPTIONS", "NO", true);
  }

  std::optional<CPLConfigOptionSetter> no_spatialite;
  std::optional<CPLConfigOptionSetter> no_checks;
};

/// Copies a raster, which computes it. Returns null if GDAL fails.
GDALDatasetUniquePtr copy_raster(GDALDataset& source, GDALDriver* driver, const fs::path& to,
                                 const CPLStringList& options, Monitor& monitor) {
  const auto report = [](double fraction, const char*, void* data) {
    auto& listener = *static_cast<Monitor*>(data);
    listener.show_progress("raster", fraction);
    return listener.interrupted() ? FALSE : TRUE;
  };
  GDALDatasetUniquePtr copy(GDALDataset::FromHandle(
      GDALCreateCopy(driver, to.string().c_str(), &source, FALSE, options.List(), report, &monitor)));
  monitor.check();
  return copy;
}

}  // namespace

Output::Output(OutputRequest request, bool raster, Monitor& monitor) : request_(std::move(request)), monitor_(monitor) {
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

  // Plain CSV goes straight to standard output. Anything else that is meant for it goes by way of a temporary file.
  if (!path.empty()) {
    file_ = std::make_unique<StagedFile>(path, request_.overwrite);
  } else if (format() != "CSV" || !request_.layers.options.empty()) {
    file_ = std::make_unique<StagedFile>(
        fs::temp_directory_path() / (unused_name("stipple-") + "." + extensions_of(*driver_)[0]),
        NamedValue{"", "yes"});
  }
}

bool Output::holds_several_layers() const { return can(*driver_, GDAL_DCAP_MULTIPLE_VECTOR_LAYERS); }
std::string Output::format() const { return driver_->GetDescription(); }

bool Output::has_project() const {
  if (request_.path.empty() || !Project::can_be(format())) return false;
  const fs::path& target = file_->target();
  return fs::is_directory(target) ? !fs::is_empty(target) : Database::is_one(target);
}

void Output::check(const Inputs& inputs, const std::vector<std::string>& layers) {
  if (!file_) return;
  const Thrift thrift(request_, format());
  // Another run may be putting a file in place just now.
  auto turn = file_->take_turn(monitor_);
  if (!has_project()) {
    check_file(inputs, layers);
  } else if (fs::is_directory(file_->target())) {
    check_project(file_->target(), inputs, layers);
  } else {
    turn.reset();
    write_outline(*file_, request_.name(), monitor_);
    check_project(file_->path(), inputs, layers);
    file_->discard();
  }
}

void Output::check_file(const Inputs& inputs, const std::vector<std::string>& layers) const {
  file_->refuse_inputs(inputs.files);
  const fs::path& target = file_->target();
  const bool has_content = fs::exists(target) && !fs::is_empty(target);
  if (request_.update && has_content) throw unopenable(request_, format());
  if (holds_several_layers() && has_content) {
    Replacement(Project::of(target, format(), request_.layers.prefix.value, request_.known_layers), request_, layers)
        .check_nothing_else();
  }
  if (!request_.update) file_->refuse_existing();
}

Replacement Output::check_project(const fs::path& view, const Inputs& inputs,
                                  const std::vector<std::string>& layers) const {
  if (!request_.update)
    file_->refuse_inputs(inputs.files, fmt::format(", or add the result to it with {}", request_.update));
  Project project = Project::of(view, format(), request_.layers.prefix.value, request_.known_layers);
  // GDAL does not open a database without layers, except to add some.
  if (!project.readable && fs::is_directory(view)) throw unopenable(request_, format());
  Replacement replacement(std::move(project), request_, layers);
  replacement.check(file_->is_among(inputs.files) ? inputs.layers : std::vector<std::string>{});
  return replacement;
}

void Output::deliver(const Content& content, const Inputs& inputs) {
  // The file is flushed once, when it is whole; SQLite need not guard each step.
  const CPLConfigOptionSetter no_sync("OGR_SQLITE_SYNCHRONOUS", "OFF", true);
  const CPLConfigOptionSetter no_journal("OGR_SQLITE_JOURNAL", "MEMORY", false);
  const Thrift thrift(request_, format());

  // Another run may make the project while this one writes, so the question is asked again under the lock.
  if (!has_project()) {
    content.write(nullptr);
    monitor_.check();
    if (request_.path.empty()) return copy_to_standard_output();
    const auto turn = file_->take_turn(monitor_);
    if (!has_project()) {
      check_file(inputs, content.layers);
      return file_->commit(monitor_);
    }
  }

  for (Patience patience(request_.name(), monitor_); !join_project(content, inputs);) {
    if (!patience.waits()) patience.give_up();
  }
}

bool Output::join_project(const Content& content, const Inputs& inputs) {
  file_->discard();
  const auto draft =
      (fs::is_directory(file_->target()) ? geodatabase_draft : database_draft)(*file_, request_.name(), monitor_);
  const Replacement replacement = check_project(file_->path(), inputs, content.layers);
  replacement.check_namesakes(content.tables);

  remove_layers(*open_draft(), replacement.replaced(), static_cast<bool>(request_.update));
  draft->note_removals();
  content.write(&replacement);
  if (!draft->apply()) return false;

  if (replacement.takes_all()) {
    file_->remove_derived_files();
  } else if (const std::vector<std::string> names = replacement.replaced_names(); !names.empty()) {
    monitor_.notice("in {}, {} {} replaced and any other layers kept", request_.name(), listed(names),
                    names.size() > 1 ? "are" : "is");
  }
  return true;
}

std::unique_ptr<GDALDataset> Output::open_draft() {
  const GdalErrors errors;
  errno = 0;
  const std::array<const char*, 2> driver{driver_->GetDescription(), nullptr};
  std::unique_ptr<GDALDataset> dataset(GDALDataset::Open(
      file_->path().string().c_str(), GDAL_OF_VECTOR | GDAL_OF_UPDATE | GDAL_OF_VERBOSE_ERROR, driver.data()));
  if (!dataset && ran_out_of_space()) throw write_failure(request_.name(), errors.failure());
  if (!dataset) throw unopenable(request_, format());
  return dataset;
}

void Output::write(const std::optional<Raster>& raster, std::vector<Table> tables, const KeyValues& metadata,
                   const Inputs& inputs) {
  assert(!raster || tables.empty() || format() == "GPKG");
  if (!file_) return write_csv(tables[0], ',', stdout, monitor_);
  if (raster && raster->frames.size() > 1 && format() != "GTiff" && format() != "COG" && format() != "HFA" &&
      format() != "ENVI")
    throw UsageError("the {} format is not one for a band for each period; write a .tif", format());
  std::vector<std::string> layers;
  if (raster) layers.emplace_back(kRasterLayer);
  for (Table& table : tables) {
    layers.push_back(table.name());
    table.add_prefix(request_.layers.prefix.value);
  }

  std::optional<StagedFile> computed;
  GDALDatasetUniquePtr source(raster ? raster_dataset(*raster, metadata).release() : nullptr);
  // Computing a raster may take long, and other programs should not wait for a project all that time.
  if (raster && has_project()) {
    const GdalErrors errors;
    errno = 0;
    source = copy_raster(*source, GetGDALDriverManager()->GetDriverByName("GTiff"),
                         computed.emplace(file_->target(), NamedValue{}).path().replace_extension("tif"),
                         CPLStringList(CSLTokenizeString("TILED=YES")), monitor_);
    if (source) source->FlushCache();
    if (!source || errors.failed() || ran_out_of_space()) throw write_failure(request_.name(), errors.failure());
  }
  const auto write_all = [&](const Replacement* replacement) {
    if (source) write_raster(*source, replacement, tables);
    if (!source || !tables.empty()) write_tables(tables, metadata, replacement, source != nullptr);
  };
  deliver({layers, tables, write_all}, inputs);
}

void Output::write_tables(std::span<const Table> tables, const KeyValues& metadata, const Replacement* replacement,
                          bool after_raster) {
  const std::string path = file_->path().string();
  if (format() == "CSV" && request_.layers.options.empty() && request_.creation_options.empty()) {
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(VSIFOpen(path.c_str(), "wb"), std::fclose);
    if (!file) throw write_failure(request_.name(), std::generic_category().message(errno));
    return write_csv(tables[0], is_tab_separated(request_.path) ? '\t' : ',', file.get(), monitor_);
  }

  GdalErrors errors;
  errno = 0;
  GDALDatasetUniquePtr dataset(replacement != nullptr || after_raster
                                   ? open_draft().release()
                                   : GDALDataset::FromHandle(GDALCreate(driver_, path.c_str(), 0, 0, 0, GDT_Unknown,
                                                                        request_.creation_options.List())));
  if (!dataset) throw write_failure(request_.name(), errors.failure());

  LayerSettings settings = request_.layers;
  settings.describes_file =
      !after_raster && (replacement == nullptr || replacement->takes_all() || (!request_.update && !settings.prefix));
  write_layers(tables, metadata, settings, *dataset, monitor_);
  dataset.reset();

  if (errors.failed() || ran_out_of_space()) throw write_failure(request_.name(), errors.failure());
  errors.relay(monitor_);
  if (format() != "GPKG" && can(*driver_, GDAL_DCAP_OPEN)) check_written(path, tables, request_.name(), monitor_);
}

void Output::write_raster(GDALDataset& source, const Replacement* replacement, std::span<const Table> beside) {
  CPLStringList options(request_.creation_options);
  const auto unset = [&](const char* key) { return options.FetchNameValue(key) == nullptr; };
  if (format() == "GTiff" && unset("TILED") && unset("BLOCKYSIZE") && source.GetRasterXSize() > Raster::kBlock)
    options.AddString("TILED=YES");
  if ((format() == "GTiff" || format() == "COG") && unset("BIGTIFF")) options.AddString("BIGTIFF=IF_SAFER");
  if (format() == "GPKG" && unset("RASTER_TABLE")) {
    const NamedValue& prefix = request_.layers.prefix;
    const std::string stem = file_->target().stem().string();
    const bool is_taken =
        std::any_of(beside.begin(), beside.end(), [&](const Table& one) { return one.name() == lower(stem); });
    const bool is_alone = !prefix && !is_taken && (replacement == nullptr || replacement->takes_all());
    options.SetNameValue("RASTER_TABLE", (is_alone ? stem : prefix.value + kRasterLayer).c_str());
  }
  if (replacement != nullptr) options.SetNameValue("APPEND_SUBDATASET", "YES");

  GdalErrors errors;
  errno = 0;
  GDALDatasetUniquePtr copy = copy_raster(source, driver_, file_->path(), options, monitor_);
  const bool made = copy != nullptr;
  const bool keeps_fractions =
      made && copy->GetRasterCount() > 0 && GDALDataTypeIsFloating(copy->GetRasterBand(1)->GetRasterDataType()) != 0;
  copy.reset();

  if (!made || errors.failed() || ran_out_of_space()) throw write_failure(request_.name(), errors.failure());
  if (!keeps_fractions && format() != "AAIGrid" && format() != "XYZ")
    throw UsageError("the {} format cannot hold fractions; write a .tif", format());
  errors.relay(monitor_);
  if (format() != "GTiff" && format() != "COG" && format() != "GPKG")
    check_written(file_->path(), source, request_.name(), monitor_);
}

void Output::copy_to_standard_output() {
  errno = 0;
  std::ifstream written(file_->path(), std::ios::binary);
  std::cout << written.rdbuf() << std::flush;
  if (errno == EPIPE) throw ClosedPipe();
  if (!std::cout || written.peek() != EOF) throw write_failure(request_.name(), "standard output did not take it all");
}

}  // namespace stipple
