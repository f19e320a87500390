#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/io/read/source.h"

namespace stipple {

using Sources = std::vector<std::unique_ptr<Source>>;

/// What opening a file needs to know, besides the file.
struct Opening {
  const NamedValue& dataset;  ///< That the file belongs to.
  const ReadSettings& settings;
  std::vector<std::string> expected;  ///< As for TableLayout.
  Monitor& monitor;
  bool for_points = false;
};

struct File {
  std::string path;   ///< As GDAL is given it.
  std::string shown;  ///< As the user knows it. Its extension tells the format.
};

/// A kind of file that Stipple reads in a way of its own. All others go to GDAL's drivers as they are.
struct Format {
  std::string_view extensions;  ///< Separated by spaces.
  /// Every layer, sheet or table in the file. Throws DataError.
  Sources (*open)(const File&, const Opening&) = nullptr;
  /// Whether it can be read where it lies in an archive. If not, it is opened from a copy in memory.
  bool reads_archived = false;
  /// Programs often give the name of a workbook to a table of another format, so that a spreadsheet opens it.
  bool is_workbook = false;
};

/// Null if the name is not that of a Format.
const Format* format_of(const std::string& name);

Sources open_file(const File& file, const Opening& opening);
/// Opens a copy in memory, for drivers that go by the extension or cannot open an archive inside an archive.
Sources open_copy(const File& file, const Opening& opening);

/// The dataset's own value: a file, standard input, a GDAL connection string, or one shape as WKT.
Sources open_dataset(const Opening& opening);

}  // namespace stipple
