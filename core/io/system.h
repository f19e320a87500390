#pragma once

// All that needs a call of the operating system itself. Elsewhere the standard library and GDAL serve.

#include <filesystem>
#include <string_view>

namespace stipple::os {

/// Swaps two files or folders in one step. False where the system cannot.
bool swap_places(const std::filesystem::path& a, const std::filesystem::path& b);

/// Waits until a file is on the disk. Throws filesystem_error.
void flush_to_disk(const std::filesystem::path& path);

/// Gives a file the permissions of another and, as far as the user may, its owner, group and access list.
void copy_access(const std::filesystem::path& from, const std::filesystem::path& to);

/// A lock between processes, kept in a file of its own. It ends with the object or with the process, however that ends.
class LockFile {
 public:
  explicit LockFile(std::filesystem::path path) : path_(std::move(path)) {}
  ~LockFile();
  LockFile(const LockFile&) = delete;
  LockFile& operator=(const LockFile&) = delete;

  /// Returns false while another holds it. Where the file system has no locks, it is always free.
  bool try_to_take();

 private:
  std::filesystem::path path_;
  int file_ = -1;
};

/// Has the handler called once for each signal that asks the process to stop, unless that is ignored, as under nohup.
/// A file size limit or a closed pipe then shows as a failed write, and no longer as a signal.
void catch_signals(void (*handler)(int));

/// Takes memory in large pages, and keeps what is freed for the next use: the system stops to clear each page that it
/// gives out, which for large columns takes as long as the work on them. For a process that does one job.
void keep_freed_memory();

/// The file of the library or plugin that this code is linked into, with links followed. Empty if it is not known.
std::filesystem::path this_binary();

/// Whether standard error is a terminal. Safe in a signal handler.
bool has_terminal();

/// Writes to standard error and ends the process as it is. Safe in a signal handler.
[[noreturn]] void exit_saying(std::string_view text, int status);

}  // namespace stipple::os
