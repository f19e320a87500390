#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

#include "geometry/base/monitor.h"

struct sqlite3;

namespace stipple {

/// An SQLite file that is changed by way of a copy. It is put back in one transaction, so a kill or a full disk leaves
/// it as it was, and programs that have it open see the change as they would any other. Throws DataError.
class Database {
 public:
  static bool is_one(const std::filesystem::path& file);

  explicit Database(const std::filesystem::path& file);
  ~Database();
  Database(const Database&) = delete;
  Database& operator=(const Database&) = delete;

  void copy_to(const std::filesystem::path& copy, const Monitor& monitor);
  /// Refuses if another program has changed the file since the copy was made.
  void restore_from(const std::filesystem::path& copy, const Monitor& monitor);

 private:
  std::int64_t version() const;
  void transfer(const Database& from, const Database& to, const Monitor& monitor) const;

  std::string name_;
  sqlite3* handle_ = nullptr;
  std::int64_t copied_version_ = 0;
};

}  // namespace stipple
