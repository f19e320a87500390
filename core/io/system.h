#pragma once

// All that needs a call of the operating system itself. Elsewhere the standard library and GDAL serve.

#include <filesystem>
#include <string_view>

namespace stipple::os {

/// Swaps two files or folders in one step. False where the system cannot.
bool swap_places(const std::filesystem::path& a, const std::filesystem::path& b);

/// Waits until a file is on the disk. Throws filesystem_error.
void flush_to_disk(const std::filesystem::path& path);

/// Has the handler called once for each signal that asks the process to stop, unless that is ignored, as under nohup.
/// A file size limit or a closed pipe then shows as a failed write, and no longer as a signal.
void catch_signals(void (*handler)(int));

/// Takes memory in large pages, and keeps what is freed for the next use: the system stops to clear each page that it
/// gives out, which for large columns takes as long as the work on them. For a process that does one job.
void keep_freed_memory();

/// Whether standard error is a terminal. Safe in a signal handler.
bool has_terminal();

/// Writes to standard error and ends the process as it is. Safe in a signal handler.
[[noreturn]] void exit_saying(std::string_view text, int status);

}  // namespace stipple::os
