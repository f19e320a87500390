#include "core/io/write/database.h"

#include <sqlite3.h>

#include <fstream>

#include "core/io/text/text.h"
#include "core/io/write/write_failure.h"

namespace stipple {

bool Database::is_one(const std::filesystem::path& file) {
  std::string start;
  std::error_code ignored;
  start.resize(std::filesystem::is_regular_file(file, ignored) ? 15 : 0);
  std::ifstream(file, std::ios::binary).read(start.data(), static_cast<std::streamsize>(start.size()));
  return start == "SQLite format 3";
}

Database::Database(const std::filesystem::path& file) : name_(in_quotes(file.string())) {
  constexpr int kPatienceMs = 3000;
  if (const int status = sqlite3_open(file.string().c_str(), &handle_); status != SQLITE_OK) {
    sqlite3_close(handle_);
    throw write_failure(name_, sqlite3_errstr(status));
  }
  sqlite3_busy_timeout(handle_, kPatienceMs);
}

Database::~Database() { sqlite3_close(handle_); }

std::int64_t Database::version() const {
  sqlite3_stmt* raw = nullptr;
  sqlite3_prepare_v2(handle_, "PRAGMA data_version", -1, &raw, nullptr);
  const std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> statement(raw, sqlite3_finalize);
  if (sqlite3_step(raw) != SQLITE_ROW) throw write_failure(name_, sqlite3_errmsg(handle_));
  return sqlite3_column_int64(raw, 0);
}

void Database::transfer(const Database& from, const Database& to, const Monitor& monitor) const {
  constexpr int kPages = 4096;
  const std::unique_ptr<sqlite3_backup, int (*)(sqlite3_backup*)> backup(
      sqlite3_backup_init(to.handle_, "main", from.handle_, "main"), sqlite3_backup_finish);
  if (!backup) throw write_failure(name_, sqlite3_errmsg(to.handle_));
  int status = SQLITE_OK;
  for (; status == SQLITE_OK; status = sqlite3_backup_step(backup.get(), kPages)) monitor.check();
  if (status != SQLITE_DONE) throw write_failure(name_, sqlite3_errstr(status));
}

void Database::copy_to(const std::filesystem::path& copy, const Monitor& monitor) {
  copied_version_ = version();
  transfer(*this, Database(copy), monitor);
}

void Database::restore_from(const std::filesystem::path& copy, const Monitor& monitor) {
  if (version() != copied_version_)
    throw DataError("another program changed {} meanwhile, so nothing was written; run the command again", name_);
  transfer(Database(copy), *this, monitor);
}

}  // namespace stipple
