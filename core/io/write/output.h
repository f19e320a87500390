#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/io/data/table.h"
#include "core/io/write/layer_writer.h"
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
};

/// Where a result goes. It is made before the work starts, so that a bad destination is refused at once.
class Output {
 public:
  Output(OutputRequest request, bool raster);

  bool holds_several_layers() const;
  std::string format() const;

  /// Throws if the output would replace any of these files.
  void check(const std::vector<std::string>& inputs) const;

  /// These write aside, and throw DataError on any failure.
  void write(std::span<const Table> tables, const KeyValues& metadata, Monitor& monitor);
  void write(const Raster& raster, const KeyValues& metadata, Monitor& monitor);

  /// Moves the file into place, or copies it to standard output.
  void commit();

 private:
  void write_with_gdal(std::span<const Table> tables, const KeyValues& metadata, Monitor& monitor);

  OutputRequest request_;
  GDALDriver* driver_ = nullptr;
  std::unique_ptr<StagedFile> file_;
};

}  // namespace stipple
