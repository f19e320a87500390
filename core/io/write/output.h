#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/io/data/table.h"
#include "core/io/read/input_log.h"
#include "core/io/write/database.h"
#include "core/io/write/layer_writer.h"
#include "core/io/write/project.h"
#include "core/io/write/raster.h"
#include "core/io/write/staged_file.h"

class GDALDriver;

namespace stipple {

struct OutputRequest {
  std::string path;  ///< Empty for standard output.
  Setting format;    ///< Empty to go by the extension.
  CPLStringList creation_options;
  LayerSettings layers;
  Setting overwrite;
  Setting update;
  UsualLayers usual_layers;
};

/// Where a result goes. It is made before the work starts, so that a bad destination is refused at once.
///
/// In a Project, `overwrite` replaces the results that have the same prefix, and `update` adds to what is there. The
/// two together replace only the layers of the same names.
class Output {
 public:
  Output(OutputRequest request, bool raster);

  bool holds_several_layers() const;
  std::string format() const;

  /// Throws if writing layers of these names would replace an input, or anything that it may not.
  void check(const Inputs& inputs, const std::vector<std::string>& layers) const;

  /// These write aside, and throw DataError on any failure.
  void write(std::vector<Table> tables, const KeyValues& metadata, Monitor& monitor);
  void write(const Raster& raster, const KeyValues& metadata, Monitor& monitor);

  /// Moves the file into place, or copies it to standard output.
  void commit(const Monitor& monitor);

 private:
  std::string name() const;
  /// Whether the file has anything that must stay.
  bool joins_project() const;
  bool is_written(const Project::Layer& layer, const std::vector<std::string>& layers) const;
  std::vector<Project::Layer> replaced_by(const std::vector<std::string>& layers) const;
  /// Copies the project aside, and opens that without the layers to be replaced.
  std::shared_ptr<GDALDataset> open_project(const std::vector<std::string>& layers, Monitor& monitor);
  void write_with_gdal(std::span<const Table> tables, const std::vector<std::string>& layers, const KeyValues& metadata,
                       Monitor& monitor);

  OutputRequest request_;
  GDALDriver* driver_ = nullptr;
  std::unique_ptr<StagedFile> file_;
  std::optional<Project> project_;  ///< If the file exists, and its format holds several layers.
  std::optional<Database> database_;
};

}  // namespace stipple
