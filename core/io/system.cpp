#include "core/io/system.h"

#include <fcntl.h>
#ifdef _WIN32
#include <io.h>
#else
#include <unistd.h>
#endif
#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#endif

#include <cerrno>
#include <csignal>
#include <cstdint>
#include <cstdio>
#include <cstdlib>

namespace stipple::os {
namespace {

constexpr int kStandardError = 2;

#ifdef __GLIBC__
/// Grows the heap by `size`, and asks for large pages there. It takes addresses, but no memory until it is used.
void ask_for_large_pages(std::size_t size) {
  constexpr int kUsualMappings = 65536;
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY) return;
  mallopt(M_MMAP_MAX, 0);
  auto* block = static_cast<char*>(std::malloc(size));
  mallopt(M_MMAP_MAX, kUsualMappings);
  const auto page = static_cast<std::size_t>(getpagesize());
  if (block != nullptr) madvise(block - reinterpret_cast<std::uintptr_t>(block) % page, size, MADV_HUGEPAGE);
  std::free(block);
}
#endif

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
  ask_for_large_pages(240 << 20);
#endif
}

bool has_terminal() { return isatty(kStandardError) != 0; }

void exit_saying(std::string_view text, int status) {
  [[maybe_unused]] const auto written = write(kStandardError, text.data(), static_cast<unsigned>(text.size()));
  std::_Exit(status);
}

}  // namespace stipple::os
