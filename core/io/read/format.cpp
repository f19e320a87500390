#include "core/io/read/format.h"

#include <cpl_conv.h>

#include <array>
#include <atomic>

#include "core/io/read/files.h"
#include "core/io/read/sources/held_source.h"
#include "core/io/read/sources/layer_source.h"
#include "core/io/text/connection.h"
#include "core/io/text/notations.h"
#include "core/io/text/text.h"

// Declares and calls the function that a file in formats/ defines.
#define STIPPLE_FORMAT(name) \
  [] {                       \
    extern Format name();    \
    return name();           \
  }()

namespace stipple {

const Format* format_of(const std::string& name) {
  static const std::array kFormats{
      STIPPLE_FORMAT(text_table_format), STIPPLE_FORMAT(xlsx_format), STIPPLE_FORMAT(ods_format),
      STIPPLE_FORMAT(xls_format),        STIPPLE_FORMAT(gzip_format), STIPPLE_FORMAT(zip_format),
  };
  const auto* found = std::find_if(kFormats.begin(), kFormats.end(),
                                   [&](const Format& format) { return has_extension(name, format.extensions); });
  return found != kFormats.end() ? found : nullptr;
}

Sources open_file(const File& file, const Opening& opening) {
  const Format* format = format_of(file.shown);
  return format != nullptr ? format->open(file, opening) : open_gdal_layers(file, opening);
}

Sources open_copy(const File& file, const Opening& opening) {
  static std::atomic<unsigned> serial;
  const std::string copy = fmt::format("/vsimem/stipple_{}/{}", serial++, CPLGetFilename(file.shown.c_str()));
  const std::string bytes = read_bytes(file.path, Content::Any, opening.dataset, opening.monitor);
  const std::unique_ptr<VSILFILE, decltype(&VSIFCloseL)> handle(VSIFOpenL(copy.c_str(), "wb"), VSIFCloseL);
  const std::unique_ptr<const char, decltype(&VSIUnlink)> unlink(copy.c_str(), VSIUnlink);
  VSIFWriteL(bytes.data(), 1, bytes.size(), handle.get());
  return open_file({copy, file.shown}, opening);
}

Sources open_dataset(const Opening& opening) {
  const std::string& path = opening.dataset.value;
  Sources sources;
  if (looks_like_wkt(path) && !exists(path)) {
    sources.push_back(wkt_source(opening.dataset));
    return sources;
  }
  if (path == "-" || path.starts_with("/dev/") || path == "/vsistdin/") {
    sources = format_of(".csv")->open({path == "-" ? "/vsistdin/" : path, "standard input"}, opening);
  } else if (path.starts_with("CSV:")) {
    sources = format_of(".csv")->open({path.substr(4), path.substr(4)}, opening);
  } else {
    sources = open_file({path, Connection::matches(path) ? "" : path}, opening);
  }
  for (const auto& source : sources) {
    source->name =
        sources.size() > 1 ? fmt::format("layer {} of {}", in_quotes(source->layer), in_quotes(path)) : in_quotes(path);
  }
  return sources;
}

}  // namespace stipple
