#include "core/io/write/project.h"

#include <ogrsf_frmts.h>

#include <cstring>

#include "core/io/gdal_errors.h"
#include "core/io/read/files.h"
#include "core/io/text/connection.h"
#include "core/io/write/layer_writer.h"
#include "core/io/write/write_failure.h"

namespace stipple {
namespace {

std::string item(GDALMajorObject& object, const char* key) {
  const char* value = object.GetMetadataItem(key);
  return value != nullptr ? value : "";
}

std::vector<std::string> keys_of(GDALMajorObject& object) {
  std::vector<std::string> keys;
  for (CSLConstList entry = object.GetMetadata(); entry != nullptr && *entry != nullptr; ++entry)
    keys.emplace_back(*entry, std::strcspn(*entry, "="));
  return keys;
}

/// The first column of each row.
std::vector<std::string> query(GDALDataset& dataset, const std::string& sql) {
  std::vector<std::string> values;
  OGRLayer* rows = dataset.ExecuteSQL(sql.c_str(), nullptr, nullptr);
  if (rows == nullptr) return values;
  for (const auto& row : *rows) values.emplace_back(row->GetFieldAsString(0));
  dataset.ReleaseResultSet(rows);
  return values;
}

/// What Stipple noted of the layer under a key. A copy under another name keeps the marks of its original.
std::string mark_of(GDALDataset& dataset, OGRLayer& layer, const char* name) {
  if (std::string_view(dataset.GetDriverName()) != "OpenFileGDB") return item(layer, name);
  const std::string text = join(query(dataset, std::string("GetLayerMetadata ") + layer.GetName()), "");
  const std::string key = std::string(name) + "=";
  const std::size_t at = text.find(key);
  return at == std::string::npos ? "" : text.substr(at + key.size(), text.find('<', at) - at - key.size());
}

/// Programs add a field after all others, so the user's own are those that follow the last one of the result.
std::string additions_to(GDALDataset& dataset, OGRLayer& layer, const std::vector<std::string>& fields,
                         const std::string& result_name, const KnownLayers& known) {
  const auto declared = known.fields.find(lower(result_name));
  const std::string last = mark_of(dataset, layer, kLastFieldMark);
  const auto ends_result = [&](const std::string& field) {
    // A geodatabase puts an underscore after a name that is a word of SQL.
    const std::string name = field.substr(0, field.find_last_not_of('_') + 1);
    return last.empty() ? declared != known.fields.end() && declared->second.contains(name) : name == last;
  };
  const auto past = std::find_if(fields.rbegin(), fields.rend(), ends_result).base();
  if (past == fields.begin()) return last.empty() ? "" : "fields that were changed";
  if (past != fields.end())
    return (past + 1 == fields.end() ? "the field " : "the fields ") + listed({past, fields.end()});
  const auto rows = plain_number(mark_of(dataset, layer, kRowsMark));
  const double added = rows ? static_cast<double>(layer.GetFeatureCount()) - *rows : 0;
  return added > 0 ? counted(static_cast<std::size_t>(added), "row") : "";
}

void add_rasters(GDALDataset& dataset, const std::filesystem::path& file, const std::string& prefix, Project& project) {
  for (const std::string& name :
       query(dataset, "SELECT table_name FROM gpkg_contents WHERE data_type IN ('tiles', '2d-gridded-coverage')")) {
    const CPLStringList options(CSLSetNameValue(nullptr, "TABLE", name.c_str()));
    const auto raster = open_read_only(file.string(), GDAL_OF_RASTER, nullptr, options.List());
    const bool ours = raster && !item(*raster, kConnectionKey).empty() &&
                      (name == prefix + kRasterLayer || (prefix.empty() && name == file.stem().string()));
    std::erase_if(project.layers, [&](const Project::Layer& layer) { return layer.name == name; });
    project.layers.push_back({name, true, ours, ours ? item(*raster, kConnectionKey) : ""});
  }
}

}  // namespace

bool Project::can_be(std::string_view format) {
  return format == "GPKG" || format == "SQLite" || format == "OpenFileGDB";
}

Project Project::of(const std::filesystem::path& file, const std::string& format, const std::string& prefix,
                    const KnownLayers& known) {
  const GdalErrors quiet;
  const std::array<const char*, 2> driver{format.c_str(), nullptr};
  const std::array<const char*, 2> options{format == "GPKG" || format == "SQLite" ? "LIST_ALL_TABLES=YES" : nullptr,
                                           nullptr};
  const auto dataset = open_read_only(file.string(), GDAL_OF_VECTOR | GDAL_OF_RASTER, driver.data(), options.data());
  Project project{.format = format, .readable = dataset != nullptr, .layers = {}};
  if (!dataset) return project;

  // In format 1 only the file is marked, by the connection string of the run that made it.
  const std::string connection = item(*dataset, kConnectionKey);
  project.may_hide_results = format != "GPKG" || !connection.empty();
  std::vector<std::string> unmarked_results;
  for (const auto& [analysis, names] : known.usual) {
    if (prefix.empty() && connection.starts_with(std::string(Connection::kPrefix) + analysis + " "))
      unmarked_results = names;
  }
  for (OGRLayer* layer : dataset->GetLayers()) {
    if (item(*layer, kConnectionKey) == connection) unmarked_results.clear();
  }
  for (OGRLayer* layer : dataset->GetLayers()) {
    const std::string name = layer->GetName();
    if (name == "geometry_columns" || name == "spatial_ref_sys" || name == "sqlite_sequence") continue;
    const std::string mark = mark_of(*dataset, *layer, kLayerMark);
    const bool usual_name = std::find(unmarked_results.begin(), unmarked_results.end(), name) != unmarked_results.end();
    Layer& entry = project.layers.emplace_back(Layer{name, false, mark.empty() ? usual_name : prefix + mark == name});
    for (int i = 0; i < layer->GetLayerDefn()->GetFieldCount(); ++i)
      entry.fields.emplace_back(layer->GetLayerDefn()->GetFieldDefn(i)->GetNameRef());
    entry.run = mark.empty() ? connection : item(*layer, kConnectionKey);
    if (entry.is_result || (project.may_hide_results && mark.empty() && name.starts_with(prefix)))
      entry.additions = additions_to(*dataset, *layer, entry.fields, name.substr(prefix.size()), known);
    entry.is_result = entry.is_result && entry.additions.empty();
    if (entry.is_result) entry.metadata_keys = keys_of(mark.empty() ? static_cast<GDALMajorObject&>(*dataset) : *layer);
  }
  if (format == "GPKG") add_rasters(*dataset, file, prefix, project);
  return project;
}

bool Project::is_earlier(const Layer& layer, const Table& table) const {
  const auto has = [&](const std::string& name) {
    return std::find(layer.fields.begin(), layer.fields.end(), name) != layer.fields.end();
  };
  const auto& columns = table.columns();
  const auto shared = static_cast<std::size_t>(
      std::count_if(columns.begin(), columns.end(), [&](const Column& column) { return has(column.name); }));
  // Options add a few fields to a layer, and the summaries of all analyses share three.
  const bool nested = shared == std::min(columns.size(), layer.fields.size()) &&
                      3 * shared > 2 * std::max(columns.size(), layer.fields.size());
  const bool is_summary = has("n") && has("unit") && has("per");
  return layer.is_result || (may_hide_results && layer.additions.empty() && (nested || is_summary));
}

void remove_layers(GDALDataset& dataset, std::span<const Project::Layer> layers, bool keeps_metadata) {
  const GdalErrors errors;
  for (const Project::Layer& layer : layers) {
    if (layer.is_raster) {
      const std::string literal = sql_text(layer.name);
      // GDAL 3.6 drops the tiles, but leaves their entries in the tables that describe them.
      for (const std::string& table : query(dataset, "SELECT name FROM sqlite_master WHERE type = 'table'")) {
        const char* key = table == "gpkg_2d_gridded_tile_ancillary"       ? "tpudt_name"
                          : table == "gpkg_2d_gridded_coverage_ancillary" ? "tile_matrix_set_name"
                          : table == "gpkg_tile_matrix" || table == "gpkg_tile_matrix_set" ||
                                  table == "gpkg_extensions" || table == "gpkg_metadata_reference" ||
                                  table == "gpkg_contents"
                              ? "table_name"
                              : nullptr;
        if (key != nullptr) query(dataset, fmt::format("DELETE FROM {} WHERE {} = {}", table, key, literal));
      }
      query(dataset, "DROP TABLE IF EXISTS main." + sql_name(layer.name));
    }
    // The SQLite driver lists a table without geometry only once it is asked for.
    const OGRLayer* found = layer.is_raster ? nullptr : dataset.GetLayerByName(layer.name.c_str());
    for (int i = dataset.GetLayerCount() - 1; i >= 0; --i) {
      if (dataset.GetLayer(i) == found) dataset.DeleteLayer(i);
    }
    if (errors.failed()) throw write_failure("the layer " + in_quotes(layer.name), errors.failure());
    for (const std::string& key : layer.metadata_keys) {
      if (!keeps_metadata && !item(dataset, key.c_str()).empty()) dataset.SetMetadataItem(key.c_str(), nullptr);
    }
  }
}

}  // namespace stipple
