#include <cpl_conv.h>
#include <cpl_string.h>

#include "core/io/read/files.h"
#include "core/io/read/format.h"
#include "core/io/read/sources/layer_source.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

bool holds_data(const File& entry) {
  constexpr int kLeastBytes = 4;
  const bool known = (format_of(entry.shown) != nullptr && !has_extension(entry.shown, "zip gz")) ||
                     has_extension(entry.shown, "shp gpkg geojson json fgb kml gml gpx tab mif gdb/");
  if (!known || entry.shown.starts_with("__MACOSX") || *CPLGetFilename(entry.shown.c_str()) == '.') return false;
  VSIStatBufL status;
  return entry.shown.ends_with('/') || VSIStatL(entry.path.c_str(), &status) != 0 || status.st_size >= kLeastBytes;
}

Sources open_archive(const File& file, const Opening& opening) {
  if (file.path.starts_with("/vsizip/")) return open_gdal_layers(file, opening);
  if (!exists(file.path)) throw missing(file.path, opening.dataset);
  const std::string root = "/vsizip/" + file.path;
  const CPLStringList entries(VSIReadDirRecursive(root.c_str()));

  Sources sources;
  for (int i = 0; i < entries.size(); ++i) {
    const File entry{root + "/" + entries[i], entries[i]};
    if (!holds_data(entry)) continue;
    if (const double limit = unpacked_limit(file.path);
        format_of(entry.shown) != nullptr && size_of(entry.path) > limit)
      throw expands_too_far(in_quotes(file.shown), limit);

    const Format* format = format_of(entry.shown);
    Sources found = (format == nullptr || format->reads_archived ? open_file : open_copy)(entry, opening);
    for (auto& source : found) {
      const auto same_name = [&](const auto& other) { return other->layer == source->layer; };
      if (std::any_of(sources.begin(), sources.end(), same_name))
        source->layer = found.size() == 1 ? entry.shown : entry.shown + "/" + source->layer;
      sources.push_back(std::move(source));
    }
  }
  return sources;
}

}  // namespace

Format zip_format() { return {"zip", open_archive}; }

}  // namespace stipple
