// GDAL cannot change a database in one transaction: it opens a connection for each raster, writes more when it closes,
// and carries on after SQLite has rolled back for lack of space. So it works on an outline, which has every table of
// the project, but rows only in the catalogue: the tables that describe layers and coordinate systems. Three kinds of
// difference then go back to the project: tables that were dropped, tables that are new, and rows of the catalogue.
// The user's own tables are neither read nor written, so their size does not matter.

#include <set>

#include "core/io/text/text.h"
#include "core/io/write/database.h"
#include "core/io/write/draft.h"

namespace stipple {
namespace {

/// A table, view, index or trigger.
struct Object {
  std::string type;
  std::string name;
  std::string table;  ///< An index or a trigger belongs to this table.
  std::string sql;

  bool is_table() const { return type == "table"; }
  /// Returns whether it comes and goes with its table.
  bool is_attached() const { return type == "index" || type == "trigger"; }
  bool is_virtual() const { return upper(sql).starts_with("CREATE VIRTUAL"); }
  bool is_catalogue() const {
    const std::string key = lower(name);
    return is_table() && !is_virtual() &&
           (key.starts_with("gpkg_") || key.starts_with("gpkgext_") || key.starts_with("spatial_ref_sys") ||
            key.find("geometry_columns") != std::string::npos);
  }
};

/// Virtual tables come first, since each makes and drops ordinary ones of its own. Views, indexes and triggers come
/// last, so that no trigger sees the rows that are copied.
std::vector<Object> objects_in(Database& database, std::string_view schema) {
  std::vector<Object> objects;
  for (const auto& row : database.run(fmt::format(
           "SELECT type, name, tbl_name, sql FROM {}.sqlite_master WHERE sql NOT NULL AND substr(name, 1, 7) != "
           "'sqlite_' ORDER BY type != 'table', rootpage > 0 AND type = 'table', rowid",
           schema)))
    objects.push_back({row[0], row[1], row[2], row[3]});
  return objects;
}

const Object* find(const std::vector<Object>& objects, const Object& wanted) {
  const auto found = std::find_if(objects.begin(), objects.end(), [&](const Object& object) {
    return object.type == wanted.type && object.name == wanted.name;
  });
  return found != objects.end() ? &*found : nullptr;
}

bool has_table(Database& database, const Object& table) {
  return !database.run("SELECT 1 FROM main.sqlite_master WHERE type = 'table' AND name = " + sql_text(table.name))
              .empty();
}

/// Makes the rows of a table of the catalogue those that it has in `source`. Rows that are alike are left alone.
void match_rows(Database& database, const Object& table, std::string_view source) {
  std::string columns = "rowid";
  for (const auto& column : database.run(fmt::format("PRAGMA main.table_info({})", sql_name(table.name))))
    columns += ", " + sql_name(column[1]);
  const auto rows_only_in = [&](std::string_view one, std::string_view other) {
    return fmt::format("SELECT rowid AS stipple_row, * FROM {0}.{2} EXCEPT SELECT rowid, * FROM {1}.{2}", one, other,
                       sql_name(table.name));
  };
  database.run(fmt::format("DELETE FROM main.{} WHERE rowid IN (SELECT stipple_row FROM ({}))", sql_name(table.name),
                           rows_only_in("main", source)));
  database.run(fmt::format("INSERT INTO main.{}({}) {}", sql_name(table.name), columns, rows_only_in(source, "main")));
}

class DatabaseDraft : public Draft {
 public:
  DatabaseDraft(StagedFile& file, const std::string& name, Monitor& monitor)
      : file_(file), name_(name), monitor_(monitor), project_(file.target(), name, monitor) {
    // Changes stay in memory, up to this many KiB, so that the file and its readers meet them only at the commit.
    project_.run("PRAGMA cache_size = -500000");
    project_.run("BEGIN IMMEDIATE");
    write_outline(file, name, monitor);
    before_ = drafted();
    kept_ = before_;
  }

  void note_removals() override { kept_ = drafted(); }

  bool apply() override {
    project_.attach(file_.path(), "draft");
    const std::vector<Object> after = objects_in(project_, "draft");

    // GDAL makes a table of the catalogue anew when that needs another column.
    const auto stays = [&](const Object& object) {
      const Object* old = find(before_, object);
      const Object* now = find(after, object);
      return old != nullptr && now != nullptr && find(kept_, object) != nullptr &&
             (!object.is_catalogue() || old->sql == now->sql);
    };
    for (const Object& object : before_) {
      if (!object.is_attached() && !stays(object))
        project_.run(fmt::format("DROP {} IF EXISTS main.{}", object.type, sql_name(object.name)));
    }

    std::set<std::string> added;
    for (const Object& object : after) {
      if (object.is_table() && !stays(object) && !has_table(project_, object)) {
        project_.run(object.sql);
        project_.run(fmt::format("INSERT INTO main.{0} SELECT * FROM draft.{0}", sql_name(object.name)));
        added.insert(lower(object.name));
      } else if (object.is_catalogue()) {
        match_rows(project_, object, "draft");
      } else if (object.is_attached() ? added.contains(lower(object.table)) : !object.is_table() && !stays(object)) {
        project_.run(object.sql);
      }
    }

    monitor_.check();
    project_.run("COMMIT");
    try {
      project_.run("PRAGMA main.wal_checkpoint(PASSIVE)");  // So that a copy of the file alone has the result.
    } catch (const std::runtime_error&) {
      return true;  // It is safe in the log all the same.
    }
    return true;
  }

 private:
  std::vector<Object> drafted() {
    Database draft(file_.path(), name_, monitor_);
    return objects_in(draft, "main");
  }

  StagedFile& file_;
  std::string name_;
  Monitor& monitor_;
  Database project_;
  std::vector<Object> before_;
  std::vector<Object> kept_;  ///< These were left after the removals.
};

}  // namespace

void write_outline(StagedFile& file, const std::string& name, Monitor& monitor) {
  const std::string encoding = Database(file.target(), name, monitor).run("PRAGMA encoding")[0][0];
  Database outline(file.path(), name, monitor);
  outline.run("PRAGMA encoding = " + sql_text(encoding));
  outline.run("PRAGMA journal_mode = MEMORY");
  outline.run("PRAGMA synchronous = OFF");
  outline.attach(file.target(), "project");
  outline.run("BEGIN");
  for (const char* number : {"application_id", "user_version"})
    outline.run(
        fmt::format("PRAGMA main.{} = {}", number, outline.run(fmt::format("PRAGMA project.{}", number))[0][0]));

  for (const Object& object : objects_in(outline, "project")) {
    if (object.is_table() && has_table(outline, object)) continue;
    // A table that needs an extension of SQLite only has to keep its name taken.
    if (!outline.try_to_run(object.sql) && !object.is_attached()) {
      outline.run(fmt::format("CREATE TABLE main.{}(unknown)", sql_name(object.name)));
    } else if (object.is_catalogue()) {
      match_rows(outline, object, "project");
    }
  }
  outline.run("COMMIT");
}

std::unique_ptr<Draft> database_draft(StagedFile& file, const std::string& name, Monitor& monitor) {
  return std::make_unique<DatabaseDraft>(file, name, monitor);
}

}  // namespace stipple
