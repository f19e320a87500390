#pragma once

// These are the only functions that call the operating system itself. Elsewhere the standard library and GDAL serve.

#include <filesystem>
#include <string_view>

namespace stipple::os {

/// Swaps two files or folders in one atomic step. Returns false if the system or the file system cannot do that.
bool swap_places(const std::filesystem::path& a, const std::filesystem::path& b);

/// Waits until a file is on the disk. Throws filesystem_error.
void flush_to_disk(const std::filesystem::path& path);

/// Gives a file the permissions of another and, as far as the user may, its owner, group and access list.
void copy_access(const std::filesystem::path& from, const std::filesystem::path& to);

/// A lock between processes, kept in a file of its own. It is released when the object is destroyed or the process
/// ends, however that happens.
class LockFile {
 public:
  explicit LockFile(std::filesystem::path path) : path_(std::move(path)) {}
  ~LockFile();
  LockFile(const LockFile&) = delete;
  LockFile& operator=(const LockFile&) = delete;

  /// Takes the lock without waiting, and returns false if another holds it. Where the file system has no locks, or the
  /// file cannot be made, the lock counts as free. It must not be called again once it has succeeded.
  bool try_to_take();

 private:
  std::filesystem::path path_;
  int file_ = -1;
};

/// Has the handler called once for each signal that asks the process to stop, unless that is ignored, as under nohup.
/// A file size limit or a closed pipe then shows as a failed write, and no longer as a signal.
void catch_signals(void (*handler)(int));

/// Makes the allocator take memory in large pages, and keep what is freed for the next use. The system stops to clear
/// each page that it gives out, which for large columns takes as long as the work on them. This affects the whole
/// process, so it suits only one that does a single job. It does nothing without the GNU C library.
void keep_freed_memory();

/// Returns the file of the library or plugin that this code is linked into, with links followed, or an empty path if
/// that is not known.
std::filesystem::path this_binary();

/// Returns whether standard error is a terminal. It is safe to call in a signal handler.
bool has_terminal();

/// Writes to standard error and ends the process at once, without any cleaning up. It is safe to call in a signal
/// handler.
[[noreturn]] void exit_saying(std::string_view text, int status);

}  // namespace stipple::os
