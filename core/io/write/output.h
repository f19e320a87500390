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
  /// The monitor must outlive it.
  Output(OutputRequest request, bool raster, Monitor& monitor);

  bool holds_several_layers() const;
  std::string format() const;

  /// Throws if, as things stand, layers of these names would replace an input or anything else that they may not.
  void check(const Inputs& inputs, const std::vector<std::string>& layers);

  /// These write all or nothing, and throw DataError on any failure.
  void write(std::vector<Table> tables, const KeyValues& metadata, const Inputs& inputs);
  void write(const Raster& raster, const KeyValues& metadata, const Inputs& inputs);

 private:
  /// A result, as far as putting it in place is concerned.
  struct Content {
    std::vector<std::string> layers;
    std::span<const Table> tables;
    /// Writes it at the staged path: as a new file if given null, and otherwise into the draft that is there.
    std::function<void(const Replacement*)> write;
  };

  void deliver(const Content& content, const Inputs& inputs);
  /// Returns false if it must be tried again.
  bool join_project(const Content& content, const Inputs& inputs);
  void copy_to_standard_output();

  /// Whether the target is a project that exists.
  bool has_project() const;
  void check_file(const Inputs& inputs, const std::vector<std::string>& layers) const;
  /// Checks the project as it is seen at `view`.
  Replacement check_project(const std::filesystem::path& view, const Inputs& inputs,
                            const std::vector<std::string>& layers) const;

  std::unique_ptr<GDALDataset> open_draft();
  void write_tables(std::span<const Table> tables, const KeyValues& metadata, const Replacement* replacement);
  void write_raster(GDALDataset& source, const Replacement* replacement);

  OutputRequest request_;
  Monitor& monitor_;
  GDALDriver* driver_ = nullptr;
  std::unique_ptr<StagedFile> file_;
};

}  // namespace stipple
