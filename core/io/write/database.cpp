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
  if (!start.empty()) std::ifstream(file, std::ios::binary).read(start.data(), std::ssize(start));
  return start == "SQLite format 3";
}

Database::Database(const std::filesystem::path& file, std::string name, Monitor& monitor)
    : name_(std::move(name)), monitor_(monitor), handle_(nullptr, sqlite3_close) {
  sqlite3* opened = nullptr;
  const int status = sqlite3_open(file.string().c_str(), &opened);
  handle_.reset(opened);
  if (status != SQLITE_OK) fail(status);

  const auto wait = [](void* data, int /*tries*/) {
    auto& self = *static_cast<Database*>(data);
    try {
      if (!self.patience_) self.patience_.emplace(self.name_, self.monitor_);
      return self.patience_->waits() ? 1 : 0;
    } catch (const std::exception&) {
      return 0;  // No exception may pass through SQLite.
    }
  };

  spare_log_of(file);
  sqlite3_busy_handler(opened, wait, this);
  constexpr int kSteps = 100'000;
  sqlite3_progress_handler(
      opened, kSteps, [](void* data) { return static_cast<Monitor*>(data)->interrupted() ? 1 : 0; }, &monitor_);
}

void Database::spare_log_of(const std::filesystem::path& file) {
  // SQLite removes the log as the last connection closes, which it knows by their locks. But a program loses its lock
  // when it opens the file a second time, as QGIS does for a raster in it, and could then save nothing more.
  if (std::error_code ignored; std::filesystem::exists(file.string() + "-wal", ignored))
    sqlite3_db_config(handle_.get(), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, nullptr);
}

int Database::execute(const std::string& sql, Rows& rows) {
  patience_.reset();
  sqlite3_stmt* prepared = nullptr;
  int status = sqlite3_prepare_v2(handle_.get(), sql.c_str(), -1, &prepared, nullptr);
  const std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> statement(prepared, sqlite3_finalize);
  while ((status == SQLITE_OK || status == SQLITE_ROW) && (status = sqlite3_step(prepared)) == SQLITE_ROW) {
    std::vector<std::string>& row = rows.emplace_back();
    for (int column = 0; column < sqlite3_column_count(prepared); ++column) {
      const unsigned char* text = sqlite3_column_text(prepared, column);
      row.emplace_back(text != nullptr ? reinterpret_cast<const char*>(text) : "");
    }
  }
  return status;
}

void Database::fail(int status) {
  monitor_.check();
  if (status == SQLITE_BUSY && patience_) patience_->give_up();
  if (status == SQLITE_CORRUPT || status == SQLITE_NOTADB)
    throw DataError("{} is a damaged database, so it is left as it is; write to another file", name_);
  throw write_failure(name_, status == SQLITE_ERROR ? sqlite3_errmsg(handle_.get()) : sqlite3_errstr(status));
}

Database::Rows Database::run(const std::string& sql) {
  Rows rows;
  if (const int status = execute(sql, rows); status != SQLITE_DONE) fail(status);
  return rows;
}

bool Database::try_to_run(const std::string& sql) {
  Rows rows;
  const int status = execute(sql, rows);
  if (status != SQLITE_DONE && status != SQLITE_ERROR) fail(status);
  return status == SQLITE_DONE;
}

void Database::attach(const std::filesystem::path& file, std::string_view alias) {
  spare_log_of(file);
  run(fmt::format("ATTACH {} AS {}", sql_text(file.string()), alias));
}

}  // namespace stipple
