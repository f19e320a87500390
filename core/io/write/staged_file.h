#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "core/io/system.h"
#include "core/io/text/named_value.h"
#include "geometry/base/monitor.h"

namespace stipple {

/// Returns `start` with eight random hexadecimal digits after it.
std::string unused_name(std::string_view start);

/// An output that is written in a hidden folder beside its target, and moved into place only when it is whole.
/// Without commit(), nothing is left and any old file stays as it was, sidecars included.
class StagedFile {
 public:
  /// Throws UsageError if the target is a device, or a folder other than a geodatabase, and DataError if nothing can be
  /// written beside it. Files that exist may be replaced only if `overwrite` has a value.
  StagedFile(const std::filesystem::path& target, NamedValue overwrite);

  ~StagedFile();
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;

  /// Returns the path to write to. The hidden folder is made only now, so that a run killed earlier leaves nothing.
  /// Files written beside that path are moved along with it.
  std::filesystem::path path();

  /// Removes all that was written.
  void discard();

  /// Returns the file that is replaced. Links are followed, so that they stay links.
  const std::filesystem::path& target() const { return target_; }

  /// Throws DataError if commit() would replace or remove one of the inputs, given the files written so far.
  /// `other_remedy` is added to the message.
  void refuse_inputs(const std::vector<std::string>& inputs, const std::string& other_remedy = "") const;

  /// Throws DataError if commit() would replace or remove any file without leave to overwrite, or if the output would
  /// share a .prj file with another dataset.
  void refuse_existing() const;

  /// Returns whether the target is one of the inputs, holds one, or is a part of a shapefile among them.
  bool is_among(const std::vector<std::string>& inputs) const;

  /// Waits until no other run is about to replace the target, and keeps others waiting for as long as the lock lives.
  /// It gives up as Patience does.
  std::unique_ptr<os::LockFile> take_turn(Monitor& monitor) const;

  /// Replaces the target with what was written at path(), which must have been called. The target keeps its
  /// permissions, and the old one's sidecars are removed. If a step fails, the earlier ones are undone and DataError is
  /// thrown.
  void commit(Monitor& monitor);

  /// Removes the statistics and overviews beside a target whose content was all replaced in place.
  void remove_derived_files() const;

 private:
  void make_folder();
  void inherit_access() const;
  std::vector<std::filesystem::path> written_names() const;
  std::vector<std::filesystem::path> replaced_names() const;

  std::filesystem::path target_;
  NamedValue overwrite_;
  std::filesystem::path folder_;
};

}  // namespace stipple
