#include <ogrsf_frmts.h>

#include <list>

#include "core/io/read/files.h"
#include "core/io/read/format.h"
#include "core/io/read/sources/table_source.h"

namespace stipple {
namespace {

Cells cells_of(OGRLayer& sheet) {
  Cells cells;
  for (const auto& feature : sheet) {
    for (int i = 0; i < feature->GetFieldCount(); ++i) cells.add_cell(feature->GetFieldAsString(i));
    cells.end_row(static_cast<std::size_t>(feature->GetFID()));
  }
  return cells;
}

Sources open_book(const File& file, const Opening& opening) {
  // Sheets come as plain text, to go through the same search for the header as a text table.
  std::list<CPLConfigOptionSetter> settings;
  for (const std::string format : {"XLSX", "XLS", "ODS"}) {
    settings.emplace_back(("OGR_" + format + "_HEADERS").c_str(), "DISABLE", false);
    settings.emplace_back(("OGR_" + format + "_FIELD_TYPES").c_str(), "STRING", false);
  }
  const auto book = open_with_gdal(file.path, DataKind::Vector, opening.dataset, opening.monitor);
  Sources sources;
  for (OGRLayer* sheet : book->GetLayers())
    sources.emplace_back(table_source({cells_of(*sheet), 0}, opening))->layer = sheet->GetName();
  return sources;
}

}  // namespace

Format spreadsheet_format() { return {"xlsx xlsm xls ods", open_book}; }

}  // namespace stipple
