#include "core/io/read/input_log.h"

#include <cassert>
#include <filesystem>

#include "core/io/text/text.h"
#include "geometry/base/error.h"

namespace stipple {
namespace {

thread_local InputLog* current = nullptr;

/// Returns the file on disk that holds what a path names, through any number of GDAL's virtual file systems.
std::string file_behind(std::string path) {
  while (path.starts_with("/vsi") && path.find('/', 1) != std::string::npos) {
    path.erase(0, path.find('/', 1) + 1);
    if (path.starts_with('{')) path = path.substr(1, path.rfind('}') - 1);
  }
  std::error_code ignored;
  for (std::filesystem::path part = path; part.has_relative_path(); part = part.parent_path()) {
    if (std::filesystem::is_regular_file(part, ignored)) return part.string();
  }
  return path;
}

}  // namespace

InputLog::InputLog() : outer_(current), depth_(current != nullptr ? current->depth_ + 1 : 0) {
  if (depth_ > kDeepestNesting) {
    throw DataError("STIPPLE: strings are nested more than {} deep; check that no input refers to itself",
                    kDeepestNesting);
  }
  current = this;
}

InputLog::~InputLog() {
  assert(current == this);
  current = outer_;
}

void InputLog::note(const std::string& path) {
  std::vector<std::string> files{path == "/vsistdin/" ? "/dev/stdin" : file_behind(path)};
  // Under a driver's prefix, as in GPKG:plots.gpkg:trees, GDAL does not list the file.
  if (path.find(':') != std::string::npos) {
    for (const std::string& part : split(path, ":\"")) files.push_back(file_behind(part));
  }
  for (InputLog* log = current; log != nullptr; log = log->outer_)
    log->inputs_.files.insert(log->inputs_.files.end(), files.begin(), files.end());
}

void InputLog::note_layer(const std::string& name, const std::vector<std::string>& geometries) {
  for (InputLog* log = current; log != nullptr; log = log->outer_) {
    log->inputs_.layers.push_back(name);
    log->inputs_.geometries.insert(log->inputs_.geometries.end(), geometries.begin(), geometries.end());
  }
}

}  // namespace stipple
