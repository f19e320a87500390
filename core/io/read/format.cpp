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
namespace {

/// Returns the format of a file that is named as a workbook, to judge by its first bytes.
const Format* true_format(const File& file, const Format* named) {
  std::string start(512, 0);
  const std::unique_ptr<VSILFILE, decltype(&VSIFCloseL)> handle(VSIFOpenL(file.path.c_str(), "rb"), VSIFCloseL);
  start.resize(handle ? VSIFReadL(start.data(), 1, start.size(), handle.get()) : 0);

  if (start.starts_with("PK\3\4")) {
    const bool is_open_document = start.find("opendocument") != std::string::npos;
    return is_open_document ? format_of(".ods") : has_extension(file.shown, "xls") ? format_of(".xlsx") : named;
  }
  if (trim(start).starts_with('<')) {
    throw DataError(
        "{} is a web page or XML under the name of a workbook; open it in a spreadsheet program, and save it as .xlsx "
        "or CSV",
        in_quotes(file.shown));
  }

  const bool is_text = start.starts_with("\xff\xfe") || start.starts_with("\xfe\xff") ||
                       (!start.empty() && start.substr(0, 32).find('\0') == std::string::npos);
  return is_text ? format_of(".txt") : named;
}

}  // namespace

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
  if (format != nullptr && format->is_workbook) format = true_format(file, format);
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

  forget_unpacked(path);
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
