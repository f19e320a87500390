#include "core/io/read/formats/xls.h"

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

  const XlsUnread unread = unread_in_xls(read_bytes(file.path, Content::Any, opening.dataset, opening.monitor));
  for (const auto& source : sources) {
    if (unread.has_elapsed_times)
      source->remark(Tone::Warning, "in this old format, elapsed times lose their whole days; save it as .xlsx");
    if (unread.formulas + unread.merges == 0) continue;
    source->remark(Tone::Warning,
                   "the file has {} and {}, which in this old format are read as blanks; to use them, save it as .xlsx",
                   counted(unread.formulas, "formula"), counted(unread.merges, "merged cell"));
  }
  return sources;
}

}  // namespace

XlsUnread unread_in_xls(std::string_view bytes) {
  constexpr unsigned kFormula = 0x06;
  constexpr unsigned kStyle = 0xe0;
  constexpr unsigned kElapsedFormat = 46;
  constexpr unsigned kMergedCells = 0xe5;
  const auto word = [&](std::size_t at) {
    return static_cast<unsigned char>(bytes[at]) + 256U * static_cast<unsigned char>(bytes[at + 1]);
  };

  // A custom format of elapsed time has its hours in square brackets, in text of one or two bytes to the letter.
  XlsUnread unread;
  using namespace std::string_view_literals;
  for (const std::string_view code : {"[h]:"sv, "[hh]:"sv, "[H]:"sv, "[HH]:"sv, "h\0]\0:\0"sv, "H\0]\0:\0"sv})
    unread.has_elapsed_times = unread.has_elapsed_times || bytes.find(code) != std::string_view::npos;

  // Each record starts with two 16-bit words: its type, and the length of the rest.
  for (std::size_t at = 0; at + 26 < bytes.size(); ++at) {
    const unsigned length = word(at + 2);
    if (word(at) == kFormula && word(at + 24) > 0 && length == 22 + word(at + 24) && word(at + 6) < 256)
      ++unread.formulas;
    if (word(at) == kStyle && length == 20 && word(at + 6) == kElapsedFormat) unread.has_elapsed_times = true;
    if (word(at) != kMergedCells || length != 2 + 8 * word(at + 4) || at + 4 + length > bytes.size()) continue;
    for (std::size_t range = at + 6; range < at + 4 + length; range += 8)
      unread.merges += word(range + 2) > word(range) ? 1 : 0;
  }
  return unread;
}

Format xls_format() { return {"xls", open_book, false, true}; }

}  // namespace stipple
