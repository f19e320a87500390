#include "core/io/write/staged_file.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <utility>

#include "core/io/text/text.h"
#include "geometry/base/error.h"

namespace stipple {
namespace {

namespace fs = std::filesystem;

bool is_present(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(fs::symlink_status(path, ignored));
}

/// The files that would describe the old dataset, and mislead about the new one.
std::vector<fs::path> sidecars_of(const fs::path& name) {
  std::vector<fs::path> names;
  for (const char* suffix : {".aux.xml", ".ovr", ".msk", "-wal", "-shm", "-journal"})
    names.emplace_back(name.string() + suffix);
  const std::string extension = lower(name.extension().string());
  const std::string_view siblings = extension == ".shp"   ? "shp shx dbf prj cpg qix sbn sbx qpj"
                                    : extension == ".csv" ? "csvt"
                                    : extension == ".gml" ? "gfs xsd"
                                    : extension == ".tif" || extension == ".tiff" ? "tfw"
                                                                                  : "";
  for (const std::string& sibling : split(siblings, " ")) names.push_back(fs::path(name).replace_extension(sibling));
  return names;
}

/// Whether `path` is the input or a folder that holds it; or a part of the same shapefile, which GDAL does not
/// always list.
bool would_harm(const fs::path& path, const fs::path& input) {
  std::error_code ignored;
  if (!is_present(input)) return false;
  for (fs::path part = fs::weakly_canonical(input, ignored); part.has_relative_path(); part = part.parent_path()) {
    if (fs::equivalent(path, part, ignored)) return true;
  }
  const std::vector<fs::path> sidecars =
      lower(input.extension().string()) == ".shp" ? sidecars_of(input) : std::vector<fs::path>{};
  return std::any_of(sidecars.begin(), sidecars.end(),
                     [&](const fs::path& sidecar) { return fs::equivalent(path, sidecar, ignored); });
}

void flush_to_disk(const fs::path& path) {
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  const bool failed = file >= 0 && fsync(file) != 0 && errno != EINVAL;
  const int reason = errno;
  if (file >= 0) close(file);
  if (failed) throw fs::filesystem_error("fsync", path, {reason, std::generic_category()});
}

}  // namespace

StagedFile::StagedFile(const fs::path& target, Setting overwrite) : overwrite_(std::move(overwrite)) {
  std::error_code error;
  // A link is followed, so that the file it names is replaced and the link stays.
  target_ = fs::weakly_canonical(fs::absolute(target), error);
  if (!error && !target_.has_filename()) target_ = target_.parent_path();
  const fs::file_status status = fs::status(target_, error);
  const bool is_database = fs::is_directory(status) && lower(target_.extension().string()) == ".gdb";
  if (target_.empty() || (fs::exists(status) && !fs::is_regular_file(status) && !is_database)) {
    throw UsageError("the output {} is a folder or a device; give the name of a file", in_quotes(target.string()));
  }
  if (fs::exists(status) && !overwrite_)
    throw DataError("the output {} exists; add {} to replace it", in_quotes(target.string()), overwrite_);
  make_folder();
  fs::remove_all(std::exchange(folder_, {}), error);
}

fs::path StagedFile::path() {
  if (folder_.empty()) make_folder();
  return folder_ / "new" / target_.filename();
}

void StagedFile::make_folder() {
  std::error_code error;
  std::string folder = target_.parent_path() / ".stipple-XXXXXX";
  if (mkdtemp(folder.data()) == nullptr) {
    throw DataError("the output {} cannot be written ({}); choose a folder that exists and that you may write to",
                    in_quotes(target_.string()), std::generic_category().message(errno));
  }
  folder_ = folder;
  fs::create_directory(folder_ / "new", error);
  fs::create_directory(folder_ / "old", error);
}

StagedFile::~StagedFile() {
  std::error_code ignored;
  if (!folder_.empty()) fs::remove_all(folder_, ignored);
}

std::vector<fs::path> StagedFile::written_names() const {
  std::vector<fs::path> names;
  if (folder_.empty()) return names;
  for (const auto& entry : fs::directory_iterator(folder_ / "new")) names.push_back(entry.path().filename());
  // The main file goes last: whoever sees it sees its sidecars too.
  std::stable_partition(names.begin(), names.end(), [&](const fs::path& name) { return name != target_.filename(); });
  return names;
}

std::vector<fs::path> StagedFile::replaced_names() const {
  std::vector<fs::path> names = written_names();
  names.push_back(target_.filename());
  if (is_present(target_)) {
    for (fs::path& sidecar : sidecars_of(target_.filename())) names.push_back(std::move(sidecar));
  }
  std::sort(names.begin(), names.end());
  names.erase(std::unique(names.begin(), names.end()), names.end());
  std::erase_if(names, [&](const fs::path& name) { return !is_present(target_.parent_path() / name); });
  return names;
}

void StagedFile::check(const std::vector<std::string>& inputs) const {
  for (const fs::path& name : replaced_names()) {
    const fs::path path = target_.parent_path() / name;
    for (const std::string& input : inputs) {
      if (would_harm(path, input))
        throw DataError("the output {} is also an input; write to another file", in_quotes(path.string()));
    }
    if (!overwrite_) throw DataError("{} exists; add {} to replace it", in_quotes(path.string()), overwrite_);
  }
}

void StagedFile::commit() {
  const fs::path home = target_.parent_path();
  const std::vector<fs::path> written = written_names();
  std::vector<fs::path> saved;
  std::vector<fs::path> placed;
  try {
    for (const auto& entry : fs::recursive_directory_iterator(folder_ / "new")) flush_to_disk(entry.path());
    // A second link keeps each old file in its place until one rename replaces it.
    for (const fs::path& name : replaced_names()) {
      std::error_code no_link;
      fs::create_hard_link(home / name, folder_ / "old" / name, no_link);
      if (no_link) fs::rename(home / name, folder_ / "old" / name);
      saved.push_back(name);
    }
    for (const fs::path& name : saved) {
      if (std::find(written.begin(), written.end(), name) == written.end()) fs::remove(home / name);
    }
    for (const fs::path& name : written) {
      fs::rename(folder_ / "new" / name, home / name);
      placed.push_back(name);
    }
  } catch (const fs::filesystem_error& error) {
    std::error_code failed;
    for (const fs::path& name : placed) fs::remove_all(home / name, failed);
    std::string kept;
    for (const fs::path& name : saved) {
      fs::rename(folder_ / "old" / name, home / name, failed);
      if (failed) kept = "; the old files are in " + (folder_ / "old").string();
    }
    if (!kept.empty()) folder_.clear();
    throw DataError("the output {} cannot be put in place ({}){}", in_quotes(target_.string()), error.code().message(),
                    kept);
  }
}

}  // namespace stipple
