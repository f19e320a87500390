#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "core/io/system.h"
#include "core/io/text/named_value.h"
#include "geometry/base/monitor.h"

namespace stipple {

/// With random characters after `start`.
std::string unused_name(std::string_view start);

/// An output that is written in a hidden folder beside its target, and moved into place only when it is whole.
/// Without commit(), nothing is left and any old file stays as it was, sidecars included.
class StagedFile {
 public:
  /// Throws at once if the target cannot be written.
  StagedFile(const std::filesystem::path& target, NamedValue overwrite);
  ~StagedFile();
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;

  /// Where to write. The folder is made only now, so that a run killed earlier leaves nothing. Files written beside it
  /// are moved along with it.
  std::filesystem::path path();

  /// Removes all that was written.
  void discard();
  /// The file that is replaced. Links are followed, so that they stay links.
  const std::filesystem::path& target() const { return target_; }

  /// These throw if the target, or a file written so far, would replace one of the inputs, or any file without leave.
  void refuse_inputs(const std::vector<std::string>& inputs, const std::string& other_remedy = "") const;
  void refuse_existing() const;
  bool is_among(const std::vector<std::string>& inputs) const;

  /// Waits until no other run is about to replace the target, and keeps those waiting as long as the lock lives.
  std::unique_ptr<os::LockFile> take_turn(Monitor& monitor) const;
  /// Replaces the target, which keeps its permissions, and removes the old one's sidecars. If a step fails, the earlier
  /// ones are undone.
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
