#include <ogrsf_frmts.h>

#include "core/io/read/files.h"
#include "core/io/read/format.h"
#include "core/io/read/sources/table_source.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

Cells cells_of(OGRLayer& sheet, const Monitor& monitor) {
  Cells cells;
  for (const auto& feature : sheet) {
    monitor.check();
    for (int i = 0; i < feature->GetFieldCount(); ++i) {
      // The driver hides a cell's type, but it never prints a number with a zero at the end of its fraction.
      const std::string_view cell = feature->GetFieldAsString(i);
      cells.add_cell(cell, plain_number(cell) && !(cell.ends_with('0') && cell.find('.') != std::string_view::npos));
    }
    cells.end_row(static_cast<std::size_t>(feature->GetFID()));
  }
  return cells;
}

Sources open_book(const File& file, const Opening& opening) {
  // Sheets come as plain text, to go through the same search for the header as a text table.
  const CPLConfigOptionSetter no_headers("OGR_XLS_HEADERS", "DISABLE", false);
  const CPLConfigOptionSetter as_text("OGR_XLS_FIELD_TYPES", "STRING", false);
  const auto book = open_with_gdal(file.path, DataKind::Vector, opening.dataset, opening.monitor);
  Sources sources;
  for (OGRLayer* sheet : book->GetLayers())
    sources.emplace_back(table_source({cells_of(*sheet, opening.monitor), 0}, opening))->layer = sheet->GetName();
  return sources;
}

}  // namespace

Format xls_format() { return {"xls", open_book}; }

}  // namespace stipple
