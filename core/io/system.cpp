#include "core/io/system.h"

#include <fcntl.h>
#ifdef _WIN32
#include <io.h>
#else
#include <unistd.h>
#endif
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>

namespace stipple::os {
namespace {

constexpr int kStandardError = 2;

}  // namespace

bool swap_places([[maybe_unused]] const std::filesystem::path& a, [[maybe_unused]] const std::filesystem::path& b) {
#ifdef RENAME_EXCHANGE
  return renameat2(AT_FDCWD, a.c_str(), AT_FDCWD, b.c_str(), RENAME_EXCHANGE) == 0;
#else
  return false;
#endif
}

void flush_to_disk(const std::filesystem::path& path) {
#ifdef _WIN32
  const int file = _wopen(path.c_str(), _O_WRONLY | _O_BINARY);
  const bool failed = file >= 0 && _commit(file) != 0;
#else
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  const bool failed = file >= 0 && fsync(file) != 0 && errno != EINVAL;
#endif
  const int reason = errno;
  if (file >= 0) close(file);
  if (failed) throw std::filesystem::filesystem_error("fsync", path, {reason, std::generic_category()});
}

void catch_signals(void (*handler)(int)) {
#ifdef _WIN32
  for (const int number : {SIGINT, SIGTERM, SIGBREAK}) std::signal(number, handler);
#else
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = static_cast<int>(SA_RESETHAND);
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction before {};
    if (sigaction(number, nullptr, &before) == 0 && before.sa_handler != SIG_IGN) sigaction(number, &action, nullptr);
  }
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGPIPE, SIG_IGN);
#endif
}

void keep_freed_memory() {
#ifdef __GLIBC__
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 256 << 20);
#endif
}

bool has_terminal() { return isatty(kStandardError) != 0; }

void exit_saying(std::string_view text, int status) {
  [[maybe_unused]] const auto written = write(kStandardError, text.data(), static_cast<unsigned>(text.size()));
  std::_Exit(status);
}

}  // namespace stipple::os
