// A file geodatabase is a folder with a few files for each table. GDAL works on a copy, which then changes places with
// the folder. Just before that, each file that GDAL left alone becomes a second name of the project's own. So whatever
// another program has saved to its tables meanwhile is kept, and so is what it saves later to the files that it has
// open. If it has changed a file that GDAL changed too, such as the list of tables, the draft is of no use.

#include <map>

#include "core/io/write/draft.h"
#include "core/io/write/write_failure.h"

namespace stipple {
namespace {

namespace fs = std::filesystem;

/// This holds the size of each file, and the time of its last change.
using Listing = std::map<fs::path, std::pair<std::uintmax_t, fs::file_time_type>>;

Listing listing_of(const fs::path& folder) {
  Listing files;
  for (const auto& entry : fs::recursive_directory_iterator(folder)) {
    if (entry.is_regular_file())
      files[entry.path().lexically_relative(folder)] = {entry.file_size(), entry.last_write_time()};
  }
  return files;
}

bool is_alike(const fs::path& name, const Listing& one, const Listing& other) {
  return one.contains(name) ? other.contains(name) && one.at(name) == other.at(name) : !other.contains(name);
}

class GeodatabaseDraft : public Draft {
 public:
  GeodatabaseDraft(StagedFile& file, std::string name, Monitor& monitor)
      : file_(file), name_(std::move(name)), monitor_(monitor), turn_(file.take_turn(monitor)) {
    try {
      original_ = listing_of(file.target());
      fs::copy(file.target(), file.path(), fs::copy_options::recursive);
      // With a time in the past, any change by GDAL shows, however coarse the file system's clock is.
      for (const auto& [part, state] : listing_of(file.path()))
        fs::last_write_time(file.path() / part, state.second - std::chrono::hours(1));
      copied_ = listing_of(file.path());
    } catch (const fs::filesystem_error& error) {
      throw write_failure(name_, error.code().message());
    }
  }

  bool apply() override {
    const Listing drafted = listing_of(file_.path());
    const Listing current = listing_of(file_.target());
    Listing all = current;
    all.insert(drafted.begin(), drafted.end());
    all.insert(copied_.begin(), copied_.end());

    for (const auto& [part, state] : all) {
      if (is_alike(part, copied_, drafted)) {
        share(part, current.contains(part));
      } else if (!is_alike(part, original_, current)) {
        return false;
      }
    }

    monitor_.check();
    file_.commit(monitor_);
    return true;
  }

 private:
  void share(const fs::path& part, bool exists) {
    std::error_code error;
    fs::remove(file_.path() / part, error);
    if (exists) fs::create_hard_link(file_.target() / part, file_.path() / part, error);
    if (exists && error) fs::copy_file(file_.target() / part, file_.path() / part, error);
    if (error) throw write_failure(name_, error.message());
  }

  StagedFile& file_;
  std::string name_;
  Monitor& monitor_;
  std::unique_ptr<os::LockFile> turn_;
  Listing original_;
  Listing copied_;
};

}  // namespace

std::unique_ptr<Draft> geodatabase_draft(StagedFile& file, const std::string& name, Monitor& monitor) {
  return std::make_unique<GeodatabaseDraft>(file, name, monitor);
}

}  // namespace stipple
