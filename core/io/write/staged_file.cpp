#include "core/io/write/staged_file.h"

#include <algorithm>
#include <random>
#include <utility>

#include "core/io/system.h"
#include "core/io/text/text.h"
#include "geometry/base/error.h"

namespace stipple {
namespace {

namespace fs = std::filesystem;

bool is_present(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(fs::symlink_status(path, ignored));
}

/// Whether a raster of this name takes its CRS from a .prj file beside it.
bool reads_projection(const fs::path& name) {
  const std::vector<std::string> grids = split(".asc .bil .bip .bsq .flt .bt .sdat .grd .gsb .gtx .xyz .ter .bin", " ");
  return std::find(grids.begin(), grids.end(), lower(name.extension().string())) != grids.end();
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
                                    : extension == ".tab"                         ? "dat map id ind"
                                    : extension == ".bil" || extension == ".flt"  ? "stx clr"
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

}  // namespace

std::string unused_name(std::string_view start) { return fmt::format("{}{:08x}", start, std::random_device()()); }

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
  make_folder();
  fs::remove_all(std::exchange(folder_, {}), error);
}

fs::path StagedFile::path() {
  if (folder_.empty()) make_folder();
  return folder_ / "new" / target_.filename();
}

void StagedFile::make_folder() {
  std::error_code error;
  fs::path folder;
  do {
    folder = target_.parent_path() / unused_name(".stipple-");
  } while (!fs::create_directory(folder, error) && !error);
  if (error) {
    throw DataError("the output {} cannot be written ({}); choose a folder that exists and that you may write to",
                    in_quotes(target_.string()), error.message());
  }
  folder_ = folder;
  fs::permissions(folder_, fs::perms::owner_all, error);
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
  if (reads_projection(target_)) names.push_back(target_.filename().replace_extension("prj"));
  std::sort(names.begin(), names.end());
  names.erase(std::unique(names.begin(), names.end()), names.end());
  std::erase_if(names, [&](const fs::path& name) { return !is_present(target_.parent_path() / name); });
  return names;
}

bool StagedFile::is_among(const std::vector<std::string>& inputs) const {
  return std::any_of(inputs.begin(), inputs.end(),
                     [&](const std::string& input) { return would_harm(target_, input); });
}

void StagedFile::refuse_inputs(const std::vector<std::string>& inputs, const std::string& other_remedy) const {
  for (const fs::path& name : replaced_names()) {
    const fs::path path = target_.parent_path() / name;
    for (const std::string& input : inputs) {
      if (would_harm(path, input))
        throw DataError("the output {} is also an input; write to another file{}", in_quotes(path.string()),
                        other_remedy);
    }
  }
}

void StagedFile::refuse_existing() const {
  std::vector<std::string> names;
  for (const fs::path& name : replaced_names()) {
    for (const std::string_view extension : {"shp", "csv", "tsv", "txt"}) {
      const fs::path owner = fs::path(target_).replace_extension(extension);
      if (name.extension() != ".prj" || !reads_projection(target_) || !is_present(owner)) continue;
      if (extension == "shp" || !is_present(target_))
        throw DataError("the output would share {} with {}; give it another name", in_quotes(name.string()),
                        in_quotes(owner.filename().string()));
    }
    names.push_back(name.string());
  }
  if (names.empty() || overwrite_) return;
  throw DataError("{} {} in {}; add {} to replace {}", listed(names), names.size() > 1 ? "exist" : "exists",
                  in_quotes(target_.parent_path().string()), overwrite_, names.size() > 1 ? "them" : "it");
}

void StagedFile::commit() {
  const fs::path home = target_.parent_path();
  const std::vector<fs::path> written = written_names();
  std::vector<fs::path> saved;
  std::vector<fs::path> placed;
  try {
    for (const auto& entry : fs::recursive_directory_iterator(folder_ / "new")) os::flush_to_disk(entry.path());
    // A second link keeps each old file in its place until one rename replaces it.
    for (const fs::path& name : replaced_names()) {
      std::error_code no_link;
      fs::create_hard_link(home / name, folder_ / "old" / name, no_link);
      if (no_link && written == std::vector{name} && os::swap_places(folder_ / "new" / name, home / name)) return;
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
