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

  /// Is called between removing layers and adding others, which may have the same names.
  virtual void note_removals() {}
  /// Returns false, with nothing changed, if the project has changed so that a new draft is needed.
  virtual bool apply() = 0;
};

/// Takes the write lock of a GeoPackage or SQLite file, and changes that file in place. `name` is for messages.
std::unique_ptr<Draft> database_draft(StagedFile& file, const std::string& name, Monitor& monitor);

/// Writes at the file's path what a draft of a database holds, for a look that takes no write lock: its tables and the
/// descriptions of its layers, but not their rows.
void write_outline(StagedFile& file, const std::string& name, Monitor& monitor);

/// For a file geodatabase, which is a folder and has no lock of its own.
std::unique_ptr<Draft> geodatabase_draft(StagedFile& file, const std::string& name, Monitor& monitor);

}  // namespace stipple
