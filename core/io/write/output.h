#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "core/io/read/input_log.h"
#include "core/io/write/raster.h"
#include "core/io/write/replacement.h"
#include "core/io/write/staged_file.h"

class GDALDriver;

namespace stipple {

/// Where a result goes. It is made before the work starts, so that a bad destination is refused at once.
///
/// A new file is written aside and then moved into place. A project that exists is changed by way of a Draft. Either
/// way, what may be replaced is decided last of all, under the lock that covers the change, since other programs may
/// have added to the file during the run.
class Output {
 public:
  /// `raster` says whether the result will be a raster. The monitor must outlive the output. Throws UsageError if the
  /// path or the format does not suit the result, and DataError if the folder cannot be written to.
  Output(OutputRequest request, bool raster, Monitor& monitor);

  bool holds_several_layers() const;

  /// Returns the short name of GDAL's driver, such as GPKG.
  std::string format() const;

  /// Throws DataError if, as things stand, layers of these names would replace an input or anything else that they may
  /// not. The names are without their prefix.
  void check(const Inputs& inputs, const std::vector<std::string>& layers);

  /// Writes a file wholly or not at all, and throws DataError if that fails or would replace what it may not. Throws
  /// ClosedPipe if the result goes to standard output and nobody reads that any more. Only a GeoPackage can take both a
  /// raster and tables.
  void write(const std::optional<Raster>& raster, std::vector<Table> tables, const KeyValues& metadata,
             const Inputs& inputs);

 private:
  /// A result, as far as putting it in place is concerned.
  struct Content {
    std::vector<std::string> layers;
    std::span<const Table> tables;

    /// This writes the result at the staged path: as a new file if given null, and otherwise into the draft that is
    /// there.
    std::function<void(const Replacement*)> write;
  };

  void deliver(const Content& content, const Inputs& inputs);

  /// Adds the result to the project by way of a draft. Returns false if the project changed meanwhile, so that it must
  /// be tried again.
  bool join_project(const Content& content, const Inputs& inputs);

  void copy_to_standard_output();

  /// Returns whether the target is a project that exists.
  bool has_project() const;

  void check_file(const Inputs& inputs, const std::vector<std::string>& layers) const;

  /// Checks the project as it is seen at `view`.
  Replacement check_project(const std::filesystem::path& view, const Inputs& inputs,
                            const std::vector<std::string>& layers) const;

  std::unique_ptr<GDALDataset> open_draft();
  /// With `after_raster`, the staged file is there already.
  void write_tables(std::span<const Table> tables, const KeyValues& metadata, const Replacement* replacement,
                    bool after_raster);
  void write_raster(GDALDataset& source, const Replacement* replacement, std::span<const Table> beside);

  OutputRequest request_;
  Monitor& monitor_;
  GDALDriver* driver_ = nullptr;
  std::unique_ptr<StagedFile> file_;
};

}  // namespace stipple
