#include "core/io/write/staged_file.h"

#include <algorithm>
#include <array>
#include <cassert>
#include <random>
#include <utility>

#include "core/io/text/text.h"
#include "core/io/write/patience.h"
#include "geometry/base/error.h"

namespace stipple {
namespace {

namespace fs = std::filesystem;

/// These end the names of the files that GDAL derives from a dataset, and of those that hold what SQLite has not yet
/// put into one.
constexpr std::array kDerivedSuffixes{".aux.xml", ".ovr", ".msk"};
constexpr std::array kJournalSuffixes{"-wal", "-shm", "-journal"};

bool is_present(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(fs::symlink_status(path, ignored));
}

/// Returns whether a raster of this name takes its CRS from a .prj file beside it.
bool reads_projection(const fs::path& name) {
  return is_listed(lower(name.extension().string()),
                   ".asc .bil .bip .bsq .flt .bt .sdat .grd .gsb .gtx .xyz .ter .bin");
}

/// Returns the files that would describe the old dataset, and mislead about the new one.
std::vector<fs::path> sidecars_of(const fs::path& name) {
  std::vector<fs::path> names;
  for (const char* suffix : kDerivedSuffixes) names.emplace_back(name.string() + suffix);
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

/// Returns whether `path` is the input, a folder that holds it, or a part of the same shapefile, which GDAL does not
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

/// Returns the path without links, even if the last of them leads to a file that is not there yet.
fs::path resolved(const fs::path& path) {
  constexpr int kMostLinks = 40;
  std::error_code error;
  fs::path file = fs::weakly_canonical(fs::absolute(path), error);
  for (int link = 0; link < kMostLinks && fs::is_symlink(file, error); ++link)
    file = fs::weakly_canonical(file.parent_path() / fs::read_symlink(file, error), error);
  return file.has_filename() ? file : file.parent_path();
}

}  // namespace

std::string unused_name(std::string_view start) { return fmt::format("{}{:08x}", start, std::random_device()()); }

StagedFile::StagedFile(const fs::path& target, NamedValue overwrite)
    : target_(resolved(target)), overwrite_(std::move(overwrite)) {
  std::error_code error;
  const fs::file_status status = fs::status(target_, error);
  const bool is_database = fs::is_directory(status) && lower(target_.extension().string()) == ".gdb";
  if (target_.empty() || (fs::exists(status) && !fs::is_regular_file(status) && !is_database)) {
    throw UsageError("the output {} is a folder or a device; give the name of a file", in_quotes(target.string()));
  }
  make_folder();
  discard();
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

StagedFile::~StagedFile() { discard(); }

void StagedFile::discard() {
  std::error_code ignored;
  if (!folder_.empty()) fs::remove_all(std::exchange(folder_, {}), ignored);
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
  // SQLite would apply the journal of a deleted database to a new one of its name.
  for (const char* suffix : kJournalSuffixes) names.emplace_back(target_.filename().string() + suffix);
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

std::unique_ptr<os::LockFile> StagedFile::take_turn(Monitor& monitor) const {
  // Outputs of one stem share sidecars, and so they share the lock.
  auto lock = std::make_unique<os::LockFile>(
      target_.parent_path() / fmt::format(".stipple-{:x}.lock", std::hash<std::string>()(target_.stem().string())));
  for (Patience patience(in_quotes(target_.string()), monitor); !lock->try_to_take();) {
    if (!patience.waits()) patience.give_up();
  }
  return lock;
}

void StagedFile::remove_derived_files() const {
  std::error_code ignored;
  for (const char* suffix : kDerivedSuffixes) fs::remove(target_.string() + suffix, ignored);
}

void StagedFile::inherit_access() const {
  const fs::path fresh = folder_ / "new";
  // A file that is new shows no more than the rest of its dataset does.
  const fs::path usual = fs::is_directory(target_) ? target_ / "a00000001.gdbtable" : target_;
  for (const auto& entry : fs::recursive_directory_iterator(fresh)) {
    const fs::path old = target_.parent_path() / entry.path().lexically_relative(fresh);
    const fs::path& model = fs::exists(old) ? old : usual;
    if (fs::exists(model) && fs::is_directory(model) == entry.is_directory()) os::copy_access(model, entry.path());
  }
}

void StagedFile::commit(Monitor& monitor) {
  assert(!folder_.empty());
  if (std::error_code error; fs::is_regular_file(target_, error) && fs::hard_link_count(target_, error) > 1) {
    monitor.warning("{} has other names, which keep the old content; a symbolic link would follow the new",
                    in_quotes(target_.string()));
  }

  const fs::path home = target_.parent_path();
  const std::vector<fs::path> written = written_names();
  std::vector<fs::path> saved;
  std::vector<fs::path> placed;
  try {
    for (const auto& entry : fs::recursive_directory_iterator(folder_ / "new")) os::flush_to_disk(entry.path());
    inherit_access();

    // A second link keeps each old file in its place until one rename replaces it.
    for (const fs::path& name : replaced_names()) {
      std::error_code no_link;
      fs::create_hard_link(home / name, folder_ / "old" / name, no_link);
      if (no_link && written == std::vector{name} && os::swap_places(folder_ / "new" / name, home / name)) return;
      if (no_link) fs::rename(home / name, folder_ / "old" / name);
      saved.push_back(name);
    }

    // The old files that nothing replaces go first, and then the new ones come in.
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
