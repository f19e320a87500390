#include <cpl_conv.h>

#include "core/io/read/files.h"
#include "core/io/read/format.h"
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

Sources open_table(const File& file, const Opening& opening) {
  std::string text = decode_text(read_bytes(file.path, Content::Lines, opening.dataset, opening.monitor),
                                 opening.settings.encoding, in_quotes(file.shown), opening.monitor);
  if (trim(text).empty()) throw DataError("{} is empty; export the table again", in_quotes(file.shown));
  Sources sources;
  Source& source =
      *sources.emplace_back(table_source(split_table(std::move(text), opening.expected, opening.monitor), opening));
  source.layer = CPLGetBasename(file.shown.c_str());
  if (!opening.settings.crs && !source.crs)
    source.crs = crs_beside(file.path.starts_with("/vsigzip/") ? file.shown : file.path, opening);
  return sources;
}

}  // namespace

Format text_table_format() { return {"csv tsv txt psv dat xyz", open_table, true}; }

}  // namespace stipple
