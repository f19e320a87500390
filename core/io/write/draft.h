#pragma once

#include <filesystem>
#include <memory>
#include <string>

#include "core/io/write/staged_file.h"

namespace stipple {

/// A private stand-in for a project, at the path of a StagedFile. GDAL inspects it, removes layers from it and adds
/// others, and the project then takes over those changes in one step. Until then the project is untouched, whatever
/// fails. Other runs wait for as long as the draft lives. All functions throw DataError or Interrupted.
class Draft {
 public:
  virtual ~Draft() = default;

  /// This must be called between removing layers and adding others, which may have the same names.
  virtual void note_removals() {}

  /// Makes the draft's changes in the project. Returns false, with nothing changed, if another program has changed the
  /// project so that a new draft is needed.
  virtual bool apply() = 0;
};

/// Returns a draft of the GeoPackage or SQLite file that is the target of `file`. It takes the database's write lock,
/// and changes it in place in one transaction. `name` is what messages call it.
std::unique_ptr<Draft> database_draft(StagedFile& file, const std::string& name, Monitor& monitor);

/// Writes at the file's path what a draft of a database holds: its tables and the descriptions of its layers, but not
/// their rows. This lets a project be inspected without its write lock.
void write_outline(StagedFile& file, const std::string& name, Monitor& monitor);

/// Returns a draft of a file geodatabase. That is a folder and has no lock of its own, so only other runs of Stipple
/// wait for the draft.
std::unique_ptr<Draft> geodatabase_draft(StagedFile& file, const std::string& name, Monitor& monitor);

}  // namespace stipple
