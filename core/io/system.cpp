#include "core/io/system.h"

#include <fcntl.h>
#ifdef _WIN32
#include <io.h>
#include <share.h>
#else
#include <dlfcn.h>
#include <sys/file.h>
#include <unistd.h>
#endif
#include <sys/stat.h>
#ifdef __linux__
#include <sys/xattr.h>
#endif
#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#endif

#include <cassert>
#include <cerrno>
#include <csignal>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>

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

void copy_access(const std::filesystem::path& from, const std::filesystem::path& to) {
  std::error_code error;
  const std::filesystem::file_status status = std::filesystem::status(from, error);
  if (error) return;
#ifndef _WIN32
  // Only root may give a file away, but anyone may put it in a group of their own.
  if (struct stat old{}; stat(from.c_str(), &old) == 0 && chown(to.c_str(), old.st_uid, old.st_gid) != 0) {
    [[maybe_unused]] const int ignored = chown(to.c_str(), static_cast<uid_t>(-1), old.st_gid);
  }
#endif
  std::filesystem::permissions(to, status.permissions(), error);
#ifdef __linux__
  constexpr const char* kAccessList = "system.posix_acl_access";
  std::string list(1 << 16, 0);
  if (const ssize_t size = getxattr(from.c_str(), kAccessList, list.data(), list.size()); size > 0) {
    setxattr(to.c_str(), kAccessList, list.data(), static_cast<std::size_t>(size), 0);
  } else {
    removexattr(to.c_str(), kAccessList);
  }
#endif
}

bool LockFile::try_to_take() {
  assert(file_ < 0);
#ifdef _WIN32
  file_ = _wsopen(path_.c_str(), _O_RDWR | _O_CREAT | _O_TEMPORARY, _SH_DENYRW, _S_IREAD | _S_IWRITE);
  return file_ >= 0 || errno != EACCES;
#else
  int file = open(path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
  if (file < 0) file = open(path_.c_str(), O_RDONLY | O_CLOEXEC | O_NOFOLLOW);  // Another user made it.
  if (file < 0) return true;
  const bool is_held = flock(file, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;

  // Each holder removes the file as it lets go, so the one that was opened may no longer be the lock.
  struct stat opened {};
  struct stat named {};
  if (is_held || fstat(file, &opened) != 0 || stat(path_.c_str(), &named) != 0 || opened.st_ino != named.st_ino) {
    close(file);
    return false;
  }
  file_ = file;
  return true;
#endif
}

LockFile::~LockFile() {
  if (file_ < 0) return;
  std::error_code ignored;
  std::filesystem::remove(path_, ignored);
  close(file_);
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

std::filesystem::path this_binary() {
#ifndef _WIN32
  std::error_code ignored;
  if (Dl_info found{}; dladdr(&kStandardError, &found) != 0)
    return std::filesystem::canonical(found.dli_fname, ignored);
#endif
  return {};
}

bool has_terminal() { return isatty(kStandardError) != 0; }

void exit_saying(std::string_view text, int status) {
  [[maybe_unused]] const auto written = write(kStandardError, text.data(), static_cast<unsigned>(text.size()));
  std::_Exit(status);
}

}  // namespace stipple::os
