#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/io/write/patience.h"

struct sqlite3;

namespace stipple {

/// A connection to an SQLite file, which waits its turn when the file is locked. Closing it undoes a transaction that
/// is still open. All functions throw DataError or Interrupted.
///
/// While it holds a lock, nothing else in the process may open the file, not even GDAL: on POSIX systems, closing any
/// descriptor of a file ends all of the process's locks on it.
class Database {
 public:
  using Rows = std::vector<std::vector<std::string>>;

  /// Returns whether the file starts with the signature of an SQLite database.
  static bool is_one(const std::filesystem::path& file);

  /// Opens the file, and makes it if there is none. `name` is what messages call it.
  Database(const std::filesystem::path& file, std::string name, Monitor& monitor);

  /// Runs one statement, and returns its rows as text. A null is the empty text.
  Rows run(const std::string& sql);

  /// Runs one statement, but returns false instead of throwing if SQLite rejects it, as when it names a module or a
  /// function that this SQLite does not have.
  bool try_to_run(const std::string& sql);

  /// Makes another file's tables available as `alias`.table.
  void attach(const std::filesystem::path& file, std::string_view alias);

 private:
  void spare_log_of(const std::filesystem::path& file);
  int execute(const std::string& sql, Rows& rows);
  [[noreturn]] void fail(int status);

  std::string name_;
  Monitor& monitor_;
  std::optional<Patience> patience_;
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_;
};

}  // namespace stipple
