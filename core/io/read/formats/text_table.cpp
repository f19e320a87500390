#include <cpl_conv.h>
#include <cpl_string.h>

#include "core/io/read/files.h"
#include "core/io/read/format.h"
#include "core/io/read/input_log.h"
#include "core/io/read/sources/table_source.h"
#include "core/io/text/text.h"
#include "core/io/text/text_encoding.h"

namespace stipple {
namespace {

Crs crs_beside(const std::string& path, const Opening& opening) {
  for (const char* extension : {"prj", "PRJ"}) {
    const std::string file = CPLResetExtension(path.c_str(), extension);
    const std::string text(exists(file) ? trim(read_bytes(file, Content::Lines, opening.dataset, opening.monitor))
                                        : "");
    try {
      if (!text.empty()) return Crs::parse({file, text});
    } catch (const UsageError&) {
      throw DataError("{} holds no known CRS; remove it, or give {}", in_quotes(file), opening.settings.crs);
    }
  }
  return {};
}

DelimitedText read_table(const File& file, const Opening& opening) {
  std::string text = decode_text(read_bytes(file.path, Content::Lines, opening.dataset, opening.monitor),
                                 opening.settings.encoding, in_quotes(file.shown), opening.monitor);
  if (trim(text).empty()) throw DataError("{} is empty; export the table again", in_quotes(file.shown));
  return split_table(std::move(text), opening.expected, opening.monitor);
}

/// Opens a large file of UTF-8 by its first rows alone, so that the rest can be read in bulk. Returns null for any
/// other file.
std::unique_ptr<Source> open_start(const File& file, const Opening& opening) {
  constexpr std::size_t kMostBytes = 1 << 22;
  const std::string& path = file.path;
  if (path.starts_with("/vsi") || path.starts_with("/dev/") || size_of(path) < 1e6 || size_of(path) > kMostTableBytes)
    return nullptr;

  const std::unique_ptr<VSILFILE, decltype(&VSIFCloseL)> handle(VSIFOpenL(path.c_str(), "rb"), VSIFCloseL);
  std::string text(kMostBytes, 0);
  text.resize(handle ? VSIFReadL(text.data(), 1, text.size(), handle.get()) : 0);
  std::size_t end = 0;
  for (std::size_t line = 0; line < kTellingRows * 5 / 4 && (line == 0 || end > 0); ++line)
    end = text.find('\n', end) + 1;
  text.resize(end);
  if (end == 0 || text.find('\0') != std::string::npos || CPLIsUTF8(text.data(), static_cast<int>(end)) == 0)
    return nullptr;

  DelimitedText start =
      split_table(decode_text(std::move(text), {}, "", opening.monitor), opening.expected, opening.monitor);
  // A cell that spans lines may be cut short at the end, but not this far from it.
  if (start.cells.rows() < kTellingRows * 9 / 8) return nullptr;

  InputLog::note(path);
  const auto whole = [file, dataset = opening.dataset, &settings = opening.settings, expected = opening.expected,
                      &monitor = opening.monitor] {
    return read_table(file, {dataset, settings, expected, monitor}).cells;
  };
  return table_source(std::move(start), opening, TableRest{path, end, whole});
}

Sources open_table(const File& file, const Opening& opening) {
  Sources sources;
  sources.push_back(open_start(file, opening));
  if (!sources[0]) sources[0] = table_source(read_table(file, opening), opening);
  Source& source = *sources[0];
  source.layer = CPLGetBasename(file.shown.c_str());
  if (!opening.settings.crs && !source.crs)
    source.crs = crs_beside(file.path.starts_with("/vsigzip/") ? file.shown : file.path, opening);
  return sources;
}

}  // namespace

Format text_table_format() { return {"csv tsv txt psv dat xyz", open_table, true}; }

}  // namespace stipple
