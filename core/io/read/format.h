#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/io/read/source.h"

namespace stipple {

using Sources = std::vector<std::unique_ptr<Source>>;

/// What opening a file needs to know, besides the file.
struct Opening {
  const NamedValue& dataset;  ///< This is the setting that led to the file.
  const ReadSettings& settings;

  /// These are the keys of the columns sought, as TableLayout::of() takes them.
  std::vector<std::string> expected;

  Monitor& monitor;
  bool for_points = false;  ///< If so, a drawing that has no other points gives those of its text labels.
};

struct File {
  std::string path;   ///< GDAL is given this path.
  std::string shown;  ///< The user knows the file by this name, and its extension tells the format.
};

/// A kind of file that Stipple reads in a way of its own. All others go to GDAL's drivers as they are.
struct Format {
  std::string_view extensions;  ///< These are in lower case, and separated by spaces.

  /// Returns every layer, sheet or table in the file. Throws DataError.
  Sources (*open)(const File&, const Opening&) = nullptr;

  /// If this is set, a file can be read where it lies in an archive. If not, it is opened from a copy in memory.
  bool reads_archived = false;

  /// If this is set, a file's first bytes are checked before its extension is believed. Programs often give the name of
  /// a workbook to a table of another format, so that a spreadsheet opens it.
  bool is_workbook = false;
};

/// Returns the format that has the name's extension, or null if none has.
const Format* format_of(const std::string& name);

/// Opens the file with its Format, or else with GDAL's vector drivers. Throws DataError.
Sources open_file(const File& file, const Opening& opening);

/// Opens a copy in memory, for drivers that go by the extension or cannot open an archive inside an archive.
Sources open_copy(const File& file, const Opening& opening);

/// Opens what the value of `opening.dataset` names: a file, standard input, a GDAL connection string, or one shape as
/// WKT. Each source gets its name for messages. Throws DataError, or UsageError for WKT that is not valid.
Sources open_dataset(const Opening& opening);

}  // namespace stipple
